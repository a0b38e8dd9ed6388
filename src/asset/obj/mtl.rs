//! MTL material libraries. tobj reads the statements, after those that it misreads are put in a form that it knows.

use glam::{Affine2, Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::statement::name_in;
use crate::asset::Files;
use crate::asset::model::{Map, Material, Repeat, WHERE_LOOKED};
use crate::diagnostic::{Diagnostic, Result, Source, error, warning};

/// Reads what one `mtllib` at `line` of `model` names: one file with spaces in its name, or several files.
pub fn load_libraries(
    files: &Files,
    model: &Source,
    line: u32,
    names: &str,
    library: &mut FxHashMap<String, Material>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<()> {
    let is_one_name = files.exists(&files.locate(model.folder(), names))
        || !names.split_whitespace().all(|name| name.to_lowercase().ends_with(".mtl"));
    for name in if is_one_name { vec![names] } else { names.split_whitespace().collect() } {
        let source = files.read_text(&files.locate(model.folder(), name));
        match source.and_then(|source| parse(files, &source, warnings)) {
            Ok(materials) => library.extend(materials),
            Err(failure) if failure.is_refusal() => return Err(failure.at(model.place(line).pointing_at(name))),
            Err(failure) => {
                let failure =
                    failure.into_warning().note(WHERE_LOOKED).note("the model is drawn without these materials");
                warnings.push(failure.at(model.place(line).pointing_at(name)));
            }
        }
    }
    Ok(())
}

fn parse(files: &Files, source: &Source, warnings: &mut Vec<Diagnostic>) -> Result<Vec<(String, Material)>> {
    let mut cleaned = String::new();
    let mut maps: Vec<[Option<Map>; 3]> = Vec::new();
    for (text, line) in source.text.lines().zip(1..) {
        let (keyword, rest) = text.trim().split_once([' ', '\t']).unwrap_or((text.trim(), ""));
        let (keyword, rest) = (keyword.to_lowercase(), name_in(rest));
        let map = ["map_kd", "map_ks", "norm"].iter().position(|known| *known == keyword);
        // Blender writes a normal map as a bump map.
        let map = map.or(["map_bump", "bump"].contains(&keyword.as_str()).then_some(2));
        if keyword == "newmtl" {
            cleaned += &format!("newmtl {}\n", maps.len());
            cleaned += &format!("name {rest}\n");
            maps.push(Default::default());
        } else if let (Some(slot), Some(maps)) = (map, maps.last_mut()) {
            let (options, name) = split_options(rest);
            let map = || Map::of_file(files, source.folder(), name, source.place(line).pointing_at(name));
            maps[slot] = (!name.is_empty()).then(|| with_options(map(), options));
        } else if !maps.is_empty() {
            match clean_numbers(&keyword, rest) {
                Ok(statement) => cleaned += &statement,
                Err(unreadable) => warnings.push(unreadable.at(source.place(line))),
            }
        }
    }
    let (parsed, _) = tobj::load_mtl_buf(&mut cleaned.as_bytes())
        .map_err(|cause| error!(BadModel, "cannot read `{}`: {cause}", source.path.display()))?;
    Ok(parsed.into_iter().zip(maps).map(|(parsed, maps)| convert(parsed, maps)).collect())
}

/// A colour or number statement with exactly the numbers that tobj wants; nothing for other statements.
fn clean_numbers(keyword: &str, rest: &str) -> Result<String> {
    let known = ["Ka", "Kd", "Ks", "Ke", "Ns", "d", "Tr"];
    let Some(keyword) = known.into_iter().find(|known| known.eq_ignore_ascii_case(keyword)) else {
        return Ok(String::new());
    };
    let words = rest.split('#').next().unwrap_or("").split_whitespace().filter(|word| *word != "-halo");
    let numbers: Option<Vec<f32>> = words.map(|word| word.parse().ok().filter(|n: &f32| n.is_finite())).collect();
    match (keyword.starts_with('K'), numbers.as_deref()) {
        (true, Some([grey])) => Ok(format!("{keyword} {grey} {grey} {grey}\n")),
        (true, Some([red, green, blue, ..])) => Ok(format!("{keyword} {red} {green} {blue}\n")),
        (false, Some([number, ..])) => Ok(format!("{keyword} {number}\n")),
        _ => Err(warning!(BadModel, "cannot read `{rest}` as the numbers of `{keyword}`, so it is left out")),
    }
}

fn with_options(map: Map, options: &str) -> Map {
    let after = |option: &'static str| options.split_whitespace().skip_while(move |word| *word != option).skip(1);
    let pair = |option, absent: f32| {
        let mut numbers = after(option).map_while(|word| word.parse().ok().filter(|number: &f32| number.is_finite()));
        Vec2::new(numbers.next().unwrap_or(absent), numbers.next().unwrap_or(absent))
    };
    let placement = Affine2::from_scale_angle_translation(pair("-s", 1.0), 0.0, pair("-o", 0.0));
    let repeat = if after("-clamp").next() == Some("on") { Repeat::Never } else { Repeat::Plain };
    Map { placement: Some(placement), repeat: [repeat; 2], ..map }
}

/// A map's options, such as `-bm 1` and `-s 2 2`, and the file name that follows them.
fn split_options(statement: &str) -> (&str, &str) {
    let split =
        |text| -> (&str, &str) { str::split_once(text, [' ', '\t']).map_or((text, ""), |(a, b)| (a, b.trim())) };
    let mut rest = statement;
    while rest.starts_with('-') && !split(rest).1.is_empty() {
        // Every option has one argument, and some have more numbers after it.
        rest = split(split(rest).1).1;
        while split(rest).0.parse::<f32>().is_ok() && !split(rest).1.is_empty() {
            rest = split(rest).1;
        }
    }
    (&statement[..statement.len() - rest.len()], rest)
}

fn convert(parsed: tobj::Material, [diffuse_map, specular_map, normal_map]: [Option<Map>; 3]) -> (String, Material) {
    let other = |key: &str| parsed.unknown_param.get(key);
    let name = other("name").cloned().unwrap_or_default();
    let material = Material {
        name: Some(name.clone()),
        ambient: parsed.ambient.map(Vec3::from),
        diffuse: parsed.diffuse.map(Vec3::from),
        specular: parsed.specular.map(Vec3::from),
        emission: parsed.emissive.map(Vec3::from),
        shininess: parsed.shininess,
        opacity: parsed.dissolve.or_else(|| Some(1.0 - other("Tr")?.parse::<f32>().ok()?)),
        diffuse_map,
        specular_map,
        normal_map,
    };
    (name, material)
}
