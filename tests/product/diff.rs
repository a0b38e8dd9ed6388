//! `render diff`.

use image::{ImageBuffer, Rgb, Rgba, RgbaImage, imageops};
use serde_json::{Value, json};

use crate::support::Folder;

fn pattern() -> RgbaImage {
    RgbaImage::from_fn(20, 10, |x, y| Rgba([(x * 11) as u8, (y * 23) as u8, (x * y) as u8, 255]))
}

fn with(images: &[(&str, &RgbaImage)]) -> Folder {
    let folder = Folder::with(&[]);
    images.iter().for_each(|(name, image)| folder.write_image(name, image.width(), image.as_raw().as_chunks().0));
    folder
}

fn compare(folder: &Folder, words: &str) -> (i32, Value) {
    let outcome = folder.run(&format!("diff {words} --json"));
    (outcome.status, serde_json::from_str(&outcome.stdout).unwrap())
}

#[test]
fn differences_are_counted_placed_and_drawn() {
    let mut changed = pattern();
    changed.get_pixel_mut(3, 2)[0] += 40;
    changed.get_pixel_mut(9, 9)[1] -= 2;
    let folder = with(&[("a.png", &pattern()), ("b.png", &changed)]);
    let (status, result) = compare(&folder, "a.png b.png");
    let frame = &result["frames"][0];
    assert_eq!(
        (status, &frame["pixels"], &frame["largest"], &frame["at"]),
        (1, &json!(2), &json!(40.0), &json!([3, 2]))
    );
    let psnr = 10.0 * (255.0_f64.powi(2) / ((1600.0 + 4.0) / 600.0)).log10();
    assert!((frame["psnr"].as_f64().unwrap() - psnr).abs() < 1e-9 && frame["would_match_if"].is_null());
    assert!(
        folder
            .run("diff a.png b.png")
            .stdout
            .contains("2 of 200 pixels differ; the largest difference is 40, at 3,2; PSNR 43.86 dB")
    );
    for (options, status) in
        [("--tolerance 39", 1), ("--tolerance 40", 0), ("--max-pixels 1", 1), ("--max-pixels 1 --tolerance 2", 0)]
    {
        assert_eq!(folder.run(&format!("diff a.png b.png {options}")).status, status, "{options}");
    }
    folder.run("diff a.png b.png --tolerance 2 -o d.png");
    let drawn = folder.image("d.png");
    assert_eq!(
        [(3, 2), (9, 9), (0, 0)].map(|(x, y)| drawn.get_pixel(x, y).0),
        [[255, 40, 0, 255], [0, 0, 160, 255], [0, 0, 0, 255]]
    );
    folder.run("diff a.png b.png -o b.png").ends(2, "not overwritten");
}

#[test]
fn a_flip_or_a_shift_is_named() {
    let shifted = RgbaImage::from_fn(20, 10, |x, y| *pattern().get_pixel(x.saturating_sub(1), y));
    let mut framed = pattern();
    framed.put_pixel(0, 0, Rgba([9; 4]));
    for (other, words) in [
        (imageops::flip_vertical(&pattern()), json!("flipped upside down")),
        (imageops::flip_horizontal(&pattern()), json!("flipped left to right")),
        (shifted, json!("shifted left by a pixel")),
        (framed, Value::Null),
    ] {
        let (status, result) = compare(&with(&[("a.png", &pattern()), ("b.png", &other)]), "a.png b.png");
        assert_eq!((status, &result["frames"][0]["would_match_if"]), (1, &words));
    }
}

#[test]
fn one_picture_in_other_formats_and_depths_is_the_same() {
    let folder = with(&[("a.png", &pattern()), ("a.bmp", &pattern())]);
    let level = |x, y, at: usize| f32::from(pattern().get_pixel(x, y)[at]) + 0.3;
    for (name, offset) in [("deep.png", 0), ("deeper.png", 1)] {
        let deep =
            ImageBuffer::from_fn(20, 10, |x, y| Rgb([0, 1, 2].map(|at| (level(x, y, at) * 257.0) as u16 + offset)));
        deep.save(folder.path(name)).unwrap();
    }
    ImageBuffer::from_fn(20, 10, |x, y| Rgb([0, 1, 2].map(|at| level(x, y, at) / 255.0)))
        .save(folder.path("a.exr"))
        .unwrap();
    for other in ["a.bmp", "deep.png", "a.exr"] {
        assert_eq!(folder.run(&format!("diff a.png {other}")).ok().stdout, "identical\n");
    }
    assert_eq!(compare(&folder, "deep.png deeper.png").1["frames"][0]["pixels"], 200);
}

#[test]
fn in_folders_missing_frames_and_sizes_are_named() {
    let (good, small, flipped) = (pattern(), RgbaImage::new(2, 3), imageops::flip_vertical(&pattern()));
    let folder = with(&[
        ("a/0.png", &good),
        ("a/1.png", &good),
        ("a/2.png", &good),
        ("a/3.png", &good),
        ("b/0.bmp", &good),
        ("b/2.png", &small),
        ("b/3.png", &flipped),
        ("b/4.png", &good),
    ]);
    folder.write("b/notes.txt", "");
    folder.write("b/._0.png", "");
    let (status, result) = compare(&folder, "a b -o differences");
    let statuses: Vec<&Value> = result["frames"].as_array().unwrap().iter().map(|frame| &frame["status"]).collect();
    assert_eq!((status, json!(statuses)), (1, json!(["match", "missing", "size", "differs", "unexpected"])));
    assert_eq!(folder.names("differences"), ["3.png"]);
    let text = folder.run("diff a b").stdout;
    assert!(
        ["1.png: missing from b", "20x10 is expected, but it is 2x3", "1 of 5 frames match"]
            .iter()
            .all(|words| text.contains(words)),
        "{text}"
    );
    folder.run("diff a a -o differences").ok();
    assert!(folder.names("differences").is_empty());

    folder.write("broken.png", "no image");
    folder.write("empty/notes.txt", "");
    for (words, message) in [
        ("a/0.png broken.png", "broken.png"),
        ("a c", "no file or folder `c`"),
        ("a a/0.png", "folder"),
        ("empty empty", "no image"),
    ] {
        folder.run(&format!("diff {words}")).ends(2, message);
    }
}
