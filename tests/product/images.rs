//! Image files of every kind, against what ImageMagick decodes; and images that are damaged.

use std::path::{Path, PathBuf};
use std::process::Command;

use proptest::prelude::*;

use crate::corpus::{corpus, files_under};
use crate::support::{Folder, run, runner};

/// Prints how far each image is from its raw pixels, at the worst place and in levels of 255.
const COMPARE: &str = "
    local compare = render.program { compute = [[#version 430
      layout(local_size_x = 1) in;
      uniform sampler2D ours, theirs;
      buffer Worst { uint worst; };
      void main() {
        for (ivec2 at = ivec2(0, gl_WorkGroupID.x); at.x < textureSize(ours, 0).x; at.x++) {
          vec4 a = clamp(texelFetch(ours, at, 0), 0, 1), b = texelFetch(theirs, at, 0);
          vec4 off = abs(vec4(a.rgb - b.rgb, 0) * float(b.a > 0) + vec4(0, 0, 0, a.a - b.a));
          atomicMax(worst, uint(round(65535 * max(max(off.r, off.g), max(off.b, off.a)))));
        }
      }]] }
    for index, path in ipairs(arg) do
      local loaded, failure = pcall(function()
        local ours, worst = render.texture(path, { flip = false, mipmaps = false }), render.buffer { data = {0}, type = 'u32' }
        local theirs = render.texture { size = ours.size, format = 'rgba16', data = io.open(index .. '.raw', 'rb'):read 'a' }
        render.compute { program = compare, groups = ours.size.y, uniforms = { ours = ours, theirs = theirs, Worst = worst } }
        print(worst:read()[1] / 257)
      end)
      if not loaded then print((tostring(failure):gsub('\\n', ' '))) end
    end
    render.draw {}";

fn magick(folder: &Folder) -> Command {
    let mut command = Command::new("convert-im6");
    command.current_dir(folder.path(""));
    command
}

/// Asserts that each file is what ImageMagick makes of its first frame, to within so many levels.
fn assert_like_magick(folder: &Folder, files: &[(PathBuf, f64)]) {
    for (number, (path, _)) in (1..).zip(files) {
        let mut command = magick(folder);
        let is = |ending: &str| path.to_string_lossy().ends_with(ending);
        // A frame of a GIF and the data of an OpenEXR are a part of their canvas, which is black if it has no alpha.
        command.args(["-background", if is("t07.exr") { "black" } else { "none" }]);
        command.arg(format!("{}[0]", path.display())).arg(if is(".gif") { "-coalesce" } else { "-auto-orient" });
        // CMYK is converted, but no curve is applied to any values, whatever the file says of them.
        command.args(if is(".jpg") || is(".tif") { &["-colorspace"][..] } else { &["-set", "colorspace"] }).arg("sRGB");
        let made = run(command.args(["-depth", "16", &format!("rgba:{number}.raw")]));
        assert_eq!(made.status, 0, "{}", made.stderr);
    }
    folder.write("scene.lua", COMPARE);
    let outcome = run(folder.command("scene.lua -s 1x1 -o out.png --").args(files.iter().map(|(path, _)| path))).ok();
    let is_off = |((_, levels), found): &(&(PathBuf, f64), &str)| !found.parse().is_ok_and(|off: f64| off <= *levels);
    let faults: Vec<_> =
        files.iter().zip(outcome.stdout.lines()).filter(is_off).map(|fault| format!("{fault:?}")).collect();
    assert!(faults.is_empty() && outcome.stdout.lines().count() == files.len(), "{}", faults.join("\n"));
}

/// Options for ImageMagick, a name, and the levels by which two decoders may differ.
const KINDS: &[(&str, &str, f64)] = &[
    ("-depth 16", "deep.png", 0.0),
    ("-colorspace Gray -depth 2 -alpha off", "grey.png", 0.0),
    ("-colorspace Gray -depth 16", "grey-alpha.png", 0.0),
    ("-colors 7 -interlace PNG", "PNG8:palette.png", 0.0),
    ("-alpha off -sampling-factor 1x1 -interlace JPEG", "progressive.jpg", 4.0),
    ("-alpha off -colorspace Gray", "grey.jpg", 1.0),
    ("-alpha off -colorspace CMYK", "cmyk.jpg", 4.0),
    ("-depth 8", "plain.tga", 0.0),
    ("-depth 8 -alpha off -compress RLE", "packed.tga", 0.0),
    ("-depth 8 -alpha off -colorspace Gray", "grey.tga", 0.0),
    ("-depth 8 -alpha off -colors 9 -type Palette", "palette.tga", 0.0),
    ("", "alpha.bmp", 0.0),
    ("-alpha off -colors 9 -compress RLE", "BMP3:packed.bmp", 0.0),
    ("-alpha off -depth 16", "deep.ppm", 0.0),
    ("-alpha off -depth 8 -compress None", "text.pgm", 0.0),
    ("-alpha off", "bits.pbm", 0.0),
    ("-depth 8", "alpha.pam", 0.0),
    ("", "palette.gif", 0.0),
    ("-define webp:lossless=true", "lossless.webp", 0.0),
    ("-quality 90", "lossy.webp", 2.0),
    ("-depth 16 -compress Zip", "deep.tif", 0.0),
    ("-depth 8 -alpha off -compress LZW -orient RightTop", "turned.tif", 0.0),
    ("-depth 8 -alpha off -colorspace CMYK", "cmyk.tif", 1.0),
    ("-depth 8 -alpha off -define tiff:tile-geometry=16x16", "tiled.tif", 0.0),
    ("-depth 8 -alpha off -interlace Plane", "planes.tif", 0.0),
    ("-depth 8 -alpha off -colors 9 -type Palette", "palette.tif", 0.5),
    ("-depth 8 -alpha off -colors 99 -type Palette -define tiff:endian=msb", "motorola.tif", 0.5),
    ("-alpha off -monochrome -compress Group4", "fax.tif", 0.0),
    ("-colorspace Gray -depth 8", "grey-alpha.tif", 0.0),
    ("-alpha off -colorspace Gray -depth 16 -orient BottomRight", "grey.tif", 0.0),
    ("-alpha off -colorspace Gray -depth 32 -define quantum:format=floating-point -compress Zip", "heights.tif", 0.01),
    ("-alpha off", "light.hdr", 1.0),
    ("", "light.exr", 0.01),
];

/// A picture of an odd width in every kind of file.
fn of_every_kind() -> (Folder, Vec<(PathBuf, f64)>) {
    let folder = Folder::with(&[]);
    let pixel =
        |at: u32| [at % 37 * 7, at / 37 * 12, (at % 37 + at / 37) * 4, 255 - at % 37 * 3].map(|level| level as u8);
    folder.write_image("source.png", 37, &(0..37 * 21).map(pixel).collect::<Vec<_>>());
    let make = |(options, name, levels): &(&str, &str, f64)| {
        run(magick(&folder)
            .args(["source.png", "-strip", "-depth", "16", "-gamma", "1.1"])
            .args(options.split_whitespace())
            .arg(name))
        .ok();
        (folder.path(name.rsplit(':').next().unwrap()), *levels)
    };
    let files = KINDS.iter().map(make).collect();
    (folder, files)
}

#[test]
fn every_kind_of_image_is_what_imagemagick_decodes() {
    let (folder, files) = of_every_kind();
    assert_like_magick(&folder, &files);
}

#[test]
fn the_images_of_the_corpus_are_what_imagemagick_decodes() {
    let Some(corpus) = corpus("the images") else { return };
    let judge = |path: PathBuf| {
        let name = path.file_name()?.to_str()?;
        let levels = match path.extension()?.to_str()? {
            // The first is refused, and ImageMagick cannot read the second.
            _ if ["Rec709_YC.exr", "old-rle.hdr"].contains(&name) => return None,
            // ImageMagick widens these by a shift, so that its white is 240, and its opaque 128.
            _ if name.contains("R4_G4_B4") => 15.0,
            _ if name == "V5_A1_R5_G5_B5.bmp" => 127.0,
            "png" | "gif" | "exr" => 0.5,
            "bmp" | "hdr" => 1.0,
            "jpg" => 4.0,
            _ => return None,
        };
        Some((path, levels))
    };
    let files: Vec<_> = files_under(&corpus.join("images")).into_iter().filter_map(judge).collect();
    assert!(files.len() > 200);
    let folder = Folder::with(&[]);
    assert_like_magick(&folder, &files);
    let show = |name: &str| run(folder.command("-o out.png").arg(corpus.join("images").join(name)));
    show("exr/openexr/Chromaticities/Rec709_YC.exr").ends(1, "luminance and chroma is not supported");
    assert_eq!(show("hdr/old-rle.hdr").status, 0);
}

#[test]
fn an_image_is_told_by_its_content_under_any_name() {
    let (folder, files) = of_every_kind();
    let firsts = files
        .iter()
        .enumerate()
        .filter(|(at, (path, _))| files[..*at].iter().all(|(other, _)| other.extension() != path.extension()));
    for (_, (path, _)) in firsts {
        run(folder.command("-o right.png").arg(path)).ok();
        for name in ["photo", "photo.jfif", "photo.JPG"] {
            std::fs::copy(path, folder.path(name)).unwrap();
            folder.run(&format!("{name} -o wrong.png")).ok();
            assert!(folder.image("right.png") == folder.image("wrong.png"), "{} as {name}", path.display());
        }
    }
}

#[test]
fn a_tga_of_any_origin_is_upright() {
    let folder = Folder::with(&[]);
    for (origin, levels) in [(0x00, [3, 4, 1, 2]), (0x10, [4, 3, 2, 1]), (0x20, [1, 2, 3, 4]), (0x30, [2, 1, 4, 3])] {
        folder.write("a.tga", [&[0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 2, 0, 8, origin][..], &levels].concat());
        folder.run("a.tga -o out.png").ok();
        assert_eq!(folder.image("out.png").into_raw(), [1, 2, 3, 4].map(|grey| [grey, grey, grey, 255]).concat());
    }
}

#[test]
fn floats_keep_their_values_and_a_lone_channel_is_grey() {
    use exr::prelude::*;
    let folder = Folder::scene("print(render.texture('a.exr'):read(0, 0)) render.draw {}");
    for (names, expected) in [
        (&["L.Combined.R", "L.Combined.G", "L.AO.R"][..], "vec4(1234.5, -2, 0, 1)\n"),
        (&["Z"][..], "vec4(1234.5, 1234.5, 1234.5, 1)\n"),
        (
            &["Layer.Combined.R", "Layer.Combined.G", "Layer.Combined.B", "Layer.Combined.A"],
            "vec4(1234.5, -2, 0.001, 0.5)\n",
        ),
    ] {
        let channel = |(name, value): (&&str, f32)| AnyChannel::new(*name, FlatSamples::F32(vec![value]));
        let channels = AnyChannels::sort(names.iter().zip([1234.5, -2.0, 0.001, 0.5]).map(channel).collect());
        Image::from_channels((1, 1), channels).write().to_file(folder.path("a.exr")).unwrap();
        assert_eq!(folder.run("scene.lua -s 1x1 -o out.png").ok().stdout, expected);
    }
}

/// Gives the message for each file that cannot be loaded, and an empty line for the others.
fn try_to_load(folder: &Folder, paths: &[impl AsRef<Path>]) -> Vec<String> {
    folder.write("scene.lua", "for _, name in ipairs(arg) do
          local loaded, failure = pcall(render.texture, name) print(loaded and '' or (tostring(failure):gsub('\\n', ' ')))
        end render.draw {}");
    let mut command = folder.command("scene.lua -s 1x1 -o out.png --timeout 100 --max-memory 256M --");
    let outcome = run(command.args(paths.iter().map(AsRef::as_ref))).ok();
    assert!(!outcome.stderr.contains("panicked"), "{}", outcome.stderr);
    outcome.stdout.lines().map(str::to_owned).collect()
}

#[test]
fn an_image_that_is_cut_short_says_so() {
    let (folder, files) = of_every_kind();
    let paths: Vec<&PathBuf> = files.iter().map(|(path, _)| path).collect();
    for path in &paths {
        let bytes = std::fs::read(path).unwrap();
        std::fs::write(path, &bytes[..bytes.len() * 3 / 4]).unwrap();
    }
    let messages = try_to_load(&folder, &paths);
    let unclear: Vec<_> = paths.iter().zip(&messages).filter(|(_, message)| !message.contains("cut short")).collect();
    assert!(unclear.is_empty() && messages.len() == paths.len(), "{unclear:#?}");
}

#[test]
fn a_header_that_claims_too_much_is_refused() {
    let folder =
        Folder::with(&[("vast.ppm", "P6 40000 1 255\n"), ("large.pgm", "P5 16384 16384 255\nabc"), ("a.png", "8BPS")]);
    folder.run("vast.ppm -o out.png").ends(1, "limit of 32768 pixels a side");
    folder.run("large.pgm -o out.png").ends(1, "claims 16384x16384 pixels, which 22 bytes cannot hold");
    folder.run("a.png -o out.png").ends(1, "a Photoshop document, which is not supported");
    for (name, at, size) in [("a.gif", 6, &[0, 64, 0, 64][..]), ("a.bmp", 18, &[0, 64, 0, 0, 0, 64, 0, 0])] {
        run(magick(&folder)
            .args("-size 9x9 gradient: -colors 4 -compress RLE -define bmp:format=bmp3".split(' '))
            .arg(name))
        .ok();
        let mut bytes = std::fs::read(folder.path(name)).unwrap();
        bytes[at..][..size.len()].copy_from_slice(size);
        folder.write(name, bytes);
        folder.run(&format!("{name} -o out.png")).ends(1, "claims 16384x16384 pixels");
    }
    folder.write("wide.pgm", [&b"P5 16384 1 255\n"[..], &[51; 16384]].concat());
    folder.run("wide.pgm -o out.png").ends(0, "");
    assert_eq!(folder.image("out.png").get_pixel(16383, 0).0, [51, 51, 51, 255]);
}

/// A place, its new byte, and whether it lies in the header.
type Damage = (prop::sample::Index, u8, bool);

#[test]
fn corrupt_images_fail_without_a_panic() {
    let (folder, files) = of_every_kind();
    let files: Vec<Vec<u8>> = files.iter().map(|(path, _)| std::fs::read(path).unwrap()).collect();
    let check = |damage: Vec<Damage>| {
        let spoil = |(number, (bytes, (place, byte, in_header))): (usize, (&Vec<u8>, Damage))| {
            let mut bytes = bytes.clone();
            let at = place.index(if in_header { bytes.len().min(64) } else { bytes.len() });
            bytes[at] = byte;
            folder.write(&format!("{number}.tga"), bytes);
            format!("{number}.tga")
        };
        let names: Vec<String> = files.iter().cycle().zip(damage).enumerate().map(spoil).collect();
        prop_assert_eq!(try_to_load(&folder, &names).len(), names.len());
        Ok(())
    };
    runner(2).run(&prop::collection::vec(any::<Damage>(), 1000), check).unwrap();
}
