//! `render diff`.

mod measure;
mod pairs;

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::asset::Files;
use crate::asset::image::Image;
use crate::diagnostic::{Code, Reporter, Result, counted, error};
use crate::output::{self, Encoder, Encoding, Picture};
use measure::{Difference, Levels};
use pairs::Pair;

pub struct Comparison {
    pub expected: PathBuf,
    pub actual: PathBuf,
    pub tolerance: f64,
    pub max_pixels: u64,
    /// A PNG for the pair that differs most, or else a folder for all that differ.
    pub output: Option<PathBuf>,
}

enum Outcome {
    Missing,
    Unexpected,
    Sizes([[u32; 2]; 2]),
    Compared { size: [u32; 2], difference: Difference, passes: bool, remedy: Option<String> },
}

/// Tells whether all pairs pass.
pub fn run(comparison: &Comparison, reporter: &Reporter) -> Result<bool> {
    let (pairs, are_folders) = comparison.pairs()?;
    let (mut outcomes, mut worst): (_, Option<(u64, Picture)>) = (Vec::new(), None);
    let is_one_picture =
        comparison.output.as_deref().is_some_and(|path| !are_folders || Image::has_image_extension(path));
    for pair in &pairs {
        let (outcome, levels) = comparison.compare(pair)?;
        if let (Outcome::Compared { difference, passes, .. }, Some([expected, actual]), Some(output)) =
            (&outcome, levels, &comparison.output)
        {
            let picture = || measure::illustrate(&expected, &actual, comparison.tolerance);
            if is_one_picture && worst.as_ref().is_none_or(|(most, _)| difference.pixels > *most) {
                worst = Some((difference.pixels, picture()));
            } else if !is_one_picture {
                let path = output.join(&pair.name).with_extension("png");
                match passes {
                    false => write(&path, &picture(), &pairs)?,
                    // It is from an earlier comparison.
                    true if !is_compared(&path, &pairs) => drop(std::fs::remove_file(path)),
                    true => {}
                }
            }
        }
        if !reporter.wants_json() && (!are_folders || !outcome.passes() || reporter.wants_details()) {
            let name = if are_folders { format!("{}: ", pair.name) } else { String::new() };
            reporter.result(&format!("{name}{}", outcome.describe(comparison)));
        }
        outcomes.push(outcome);
    }
    comparison.output.iter().zip(worst).try_for_each(|(path, (_, picture))| write(path, &picture, &pairs))?;
    let failed = outcomes.iter().filter(|outcome| !outcome.passes()).count();
    if reporter.wants_json() {
        let frames: Vec<Value> =
            pairs.iter().zip(&outcomes).map(|(pair, outcome)| outcome.as_json(&pair.name)).collect();
        reporter
            .output(format!("{}\n", json!({ "match": failed == 0, "failed": failed, "frames": frames })).as_bytes());
    } else if are_folders {
        reporter.result(&format!("{} of {} match", pairs.len() - failed, counted(pairs.len(), "frame")));
    }
    Ok(failed == 0)
}

fn is_compared(path: &Path, pairs: &[Pair]) -> bool {
    let mut inputs = pairs.iter().flat_map(|pair| pair.expected.iter().chain(&pair.actual));
    path.canonicalize().is_ok_and(|real| inputs.any(|input| input.canonicalize().is_ok_and(|input| input == real)))
}

fn write(path: &Path, picture: &Picture, pairs: &[Pair]) -> Result<()> {
    if is_compared(path, pairs) {
        return Err(error!(OutputIsInput, "`{}` is compared, so it is not overwritten", path.display())
            .hint("give `-o` another name"));
    }
    output::write(path, Encoder::default().encode(picture, Encoding::OPAQUE_PNG, "")?)
}

impl Comparison {
    /// Also tells whether they come from folders.
    fn pairs(&self) -> Result<(Vec<Pair>, bool)> {
        let sides = [&self.expected, &self.actual];
        if let Some(missing) = sides.iter().find(|path| !path.exists()) {
            return Err(error!(DiffInput, "there is no file or folder `{}`", missing.display()));
        }
        let needs_png = |path: &&PathBuf| !self.expected.is_dir() || Image::has_image_extension(path);
        if let Some(other) = self
            .output
            .iter()
            .filter(needs_png)
            .find(|path| path.extension().is_none_or(|ending| !ending.eq_ignore_ascii_case("png")))
        {
            return Err(error!(Usage, "the picture of the differences is a PNG")
                .hint(format!("write `-o {}`", other.with_extension("png").display())));
        }
        match sides.map(|path| path.is_dir()) {
            [true, true] => Ok((pairs::in_folders(&self.expected, &self.actual)?, true)),
            [false, false] => {
                let [expected, actual] = sides.map(|path| Some(path.clone()));
                Ok((vec![Pair { name: self.actual.display().to_string(), expected, actual }], false))
            }
            _ => Err(error!(Usage, "one of the two is a folder, and the other a file")
                .hint("give two images, or two folders of frames")),
        }
    }

    fn compare(&self, pair: &Pair) -> Result<(Outcome, Option<[Levels; 2]>)> {
        let (Some(expected), Some(actual)) = (&pair.expected, &pair.actual) else {
            return Ok((if pair.actual.is_none() { Outcome::Missing } else { Outcome::Unexpected }, None));
        };
        let load = |path: &Path| {
            Image::load(&Files::unconfined(), path).map_err(|mut failure| {
                failure.code = Code::DiffInput;
                failure
            })
        };
        let images = [load(expected)?, load(actual)?];
        let size = images[0].size;
        if images[1].size != size {
            return Ok((Outcome::Sizes([size, images[1].size]), None));
        }
        let [expected, actual] = Levels::of_both(images.each_ref());
        let difference = measure::measure(&expected, &actual, self.tolerance);
        let passes = difference.pixels <= self.max_pixels;
        let remedy = (!passes).then(|| measure::remedy(&expected, &actual, self.tolerance, self.max_pixels)).flatten();
        Ok((Outcome::Compared { size, difference, passes, remedy }, Some([expected, actual])))
    }
}

impl Outcome {
    fn passes(&self) -> bool {
        matches!(self, Self::Compared { passes: true, .. })
    }

    fn describe(&self, Comparison { expected, actual, tolerance, .. }: &Comparison) -> String {
        match self {
            Self::Missing => format!("missing from {}", actual.display()),
            Self::Unexpected => format!("not expected: it is missing from {}", expected.display()),
            Self::Sizes([[width, height], [other_width, other_height]]) => {
                format!("the sizes differ: {width}x{height} is expected, but it is {other_width}x{other_height}")
            }
            Self::Compared { difference: Difference { largest: (0.0, _), .. }, .. } => "identical".to_owned(),
            Self::Compared {
                size,
                difference: Difference { pixels, largest: (largest, [x, y]), psnr },
                passes,
                remedy,
            } => {
                let beyond = if *tolerance > 0.0 { format!(" by more than {tolerance}") } else { String::new() };
                let (all, largest) = (u64::from(size[0]) * u64::from(size[1]), (largest * 1e3).round() / 1e3);
                let remedy = remedy.as_ref().map(|remedy| format!("; it would match if {remedy}")).unwrap_or_default();
                let verdict = if *passes { "close enough: " } else { "" };
                format!(
                    "{verdict}{pixels} of {all} pixels differ{beyond}; the largest difference is {largest}, at {x},{y}; PSNR {psnr:.2} dB{remedy}"
                )
            }
        }
    }

    fn as_json(&self, name: &str) -> Value {
        match self {
            Self::Missing => json!({ "name": name, "status": "missing" }),
            Self::Unexpected => json!({ "name": name, "status": "unexpected" }),
            Self::Sizes([expected, actual]) => {
                json!({ "name": name, "status": "size", "expected_size": expected, "size": actual })
            }
            Self::Compared { size, difference, passes, remedy } => json!({
                "name": name, "status": if *passes { "match" } else { "differs" }, "size": size, "pixels": difference.pixels,
                "largest": difference.largest.0, "at": (difference.largest.0 > 0.0).then_some(difference.largest.1),
                "psnr": difference.psnr, "would_match_if": remedy,
            }),
        }
    }
}
