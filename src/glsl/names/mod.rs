//! From a name in a shader to what it means. Whether the type fits is for the caller to judge.

mod fixed;
mod table;

use crate::diagnostic::{Result, error};
use crate::words::{Word, words};
pub use table::Quantity;
use table::{Affixes, Table};

words! {
    LightKind { Directional "directional", Point "point", Spot "spot" }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    World,
    View,
    Model,
}

const SPACE_WORDS: [(Space, &str); 3] = [
    (Space::World, "worldspace world ws wc w"),
    (Space::View, "viewspace eyespace cameraspace view eye ec"),
    (Space::Model, "modelspace objectspace model object local obj mc"),
];

const KIND_WORDS: [(LightKind, &str); 4] = [
    (LightKind::Directional, "directional"),
    (LightKind::Directional, "dir"),
    (LightKind::Point, "point"),
    (LightKind::Spot, "spot"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Meaning {
    pub quantity: Quantity,
    pub inverse: bool,
    pub transpose: bool,
    /// `None` where the name does not say.
    pub space: Option<Space>,
    /// Which list of lights `index` counts in; `None` for all of them.
    pub light_kind: Option<LightKind>,
    pub index: usize,
    pub back_material: bool,
}

impl From<Quantity> for Meaning {
    fn from(quantity: Quantity) -> Self {
        Self {
            quantity,
            inverse: false,
            transpose: false,
            space: None,
            light_kind: None,
            index: 0,
            back_material: false,
        }
    }
}

impl Quantity {
    pub fn is_attribute(self) -> bool {
        self <= Quantity::Bitangent
    }

    pub fn projects(self) -> bool {
        matches!(self, Self::Projection | Self::ViewProjection | Self::ModelViewProjection)
    }

    pub fn is_matrix(self) -> bool {
        (Quantity::Model..=Quantity::TextureMatrix).contains(&self)
    }

    fn has_space(self) -> bool {
        use Quantity::*;
        matches!(self, LightPosition | ToLight | LightDirection | Eye | ClipPlanes)
    }
}

/// As `bind` would say it, and of which light.
impl std::fmt::Display for Meaning {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let part = |is_there: bool, text: &'static str| if is_there { text } else { "" };
        let prefix = [part(self.back_material, "back_"), part(self.inverse, "inverse_")].concat();
        let spaces = [part(self.space == Some(Space::View), "_view"), part(self.space == Some(Space::Model), "_model")];
        write!(
            formatter,
            "`{prefix}{}{}{}`",
            self.quantity.word(),
            spaces.concat(),
            part(self.transpose, "_transpose")
        )?;
        match self.light_kind {
            Some(kind) => write!(formatter, " of {} light {}", kind.word(), self.index),
            None if self.index > 0 => write!(formatter, " number {}", self.index),
            None => Ok(()),
        }
    }
}

impl Meaning {
    /// Reads a word of `bind`, such as `inverse_view` or `to_light_view`.
    pub fn parse(word: &str) -> Result<Self> {
        Self::from_word(word).ok_or_else(|| {
            let bindable = Quantity::WORDS.iter().take_while(|(_, quantity)| *quantity != Quantity::AlphaReference);
            error!(BadValue, "`{word}` is not a meaning that `bind` knows")
                .choices(word, "meanings", bindable.map(|(word, _)| word))
                .note("a matrix may have `inverse_` before it; a light's position or direction, `_view` or `_model` after it")
        })
    }

    fn from_word(word: &str) -> Option<Self> {
        if let Some(quantity) = Quantity::from_word(word) {
            return Some(quantity.into());
        }
        if let Some(quantity) = word.strip_prefix("back_").and_then(Quantity::from_word) {
            let is_material = (Quantity::MaterialAmbient..=Quantity::NormalMap).contains(&quantity);
            return is_material.then(|| Self { back_material: true, ..quantity.into() });
        }
        let matrix = |word: Option<&str>| Self::from_word(word?).filter(|meaning| meaning.quantity.is_matrix());
        if let Some(meaning) = matrix(word.strip_prefix("inverse_").or(word.strip_suffix("_inverse"))) {
            return Some(Self { inverse: true, ..meaning });
        }
        if let Some(meaning) = matrix(word.strip_suffix("_transpose")) {
            return Some(Self { transpose: true, ..meaning });
        }
        [("_view", Space::View), ("_model", Space::Model), ("_world", Space::World)].into_iter().find_map(
            |(suffix, space)| {
                let quantity =
                    Quantity::from_word(word.strip_suffix(suffix)?).filter(|quantity| quantity.has_space())?;
                Some(Self { space: Some(space), ..quantity.into() })
            },
        )
    }
}

fn plain(name: &str) -> String {
    name.chars().filter(|character| *character != '_').map(|character| character.to_ascii_lowercase()).collect()
}

/// `name` and what is left of it without up to two prefixes and a suffix, the longest first.
fn stems<'a>(name: &'a str, affixes: &Affixes) -> Vec<&'a str> {
    let mut stems = vec![name];
    for _ in 0..2 {
        let shorter =
            stems.iter().flat_map(|stem| affixes.prefixes.split(' ').filter_map(|prefix| stem.strip_prefix(prefix)));
        stems.extend(shorter.collect::<Vec<_>>());
    }
    let shorter =
        stems.iter().flat_map(|stem| affixes.suffixes.split(' ').filter_map(|suffix| stem.strip_suffix(suffix)));
    stems.extend(shorter.collect::<Vec<_>>());
    stems.sort_by_key(|stem| std::cmp::Reverse(stem.len()));
    stems.dedup();
    stems
}

fn look_up(table: Table, stem: &str) -> impl Iterator<Item = Quantity> {
    let is_stem = move |spelling: &str| {
        spelling.bytes().filter(|&byte| byte != b'_').map(|byte| byte.to_ascii_lowercase()).eq(stem.bytes())
    };
    table.iter().filter(move |(_, spellings)| spellings.split(' ').any(is_stem)).map(|(quantity, _)| *quantity)
}

/// What is left of `stem` without a word for a space at either end.
fn without_space(stem: &str) -> impl Iterator<Item = (&str, Space)> {
    let words = SPACE_WORDS.into_iter().flat_map(|(space, words)| words.split(' ').map(move |word| (word, space)));
    words.flat_map(move |(word, space)| {
        [stem.strip_prefix(word), stem.strip_suffix(word)].into_iter().flatten().map(move |rest| (rest, space))
    })
}

/// A single letter counts only as the whole name, or set off from its prefix: `aN` is a normal, `an` and `tint` are not.
fn stands_out(stem: &str, name: &str) -> bool {
    let letters = name.trim_end_matches('0');
    stem.len() > 1
        || letters.len() == 1
        || letters.ends_with(char::is_uppercase)
        || letters.rsplit('_').any(|word| word.len() == 1)
}

pub fn attribute_meaning(name: &str) -> Option<Quantity> {
    let plain = plain(name);
    let mut stems = stems(&plain, &table::ATTRIBUTE_AFFIXES).into_iter().filter(|stem| stands_out(stem, name));
    stems.find_map(|stem| look_up(table::ATTRIBUTES, stem).next())
}

/// The attribute that an input of a fragment stage asks for, and in which space.
pub fn varying_meaning(name: &str) -> Option<(Quantity, Space)> {
    let plain = plain(name);
    let stems = stems(&plain, &table::VARYING_AFFIXES);
    let find = |stem: &str| look_up(table::ATTRIBUTES, stem).next().filter(|_| stands_out(stem, name));
    let unspaced = stems.iter().find_map(|stem| Some((find(stem)?, Space::World)));
    unspaced.or_else(|| {
        stems.iter().flat_map(|stem| without_space(stem)).find_map(|(stem, space)| Some((find(stem)?, space)))
    })
}

/// Whether `input` is the name of a mesh's own `attribute` with the usual affixes of an attribute, or of a varying.
pub fn is_spelling_of(input: &str, attribute: &str, is_varying: bool) -> bool {
    let affixes = if is_varying { table::VARYING_AFFIXES } else { table::ATTRIBUTE_AFFIXES };
    stems(&plain(input), &affixes).contains(&plain(attribute).as_str())
}

/// What a uniform such as `uMVP` or `pointLights[2].position` may mean, the likeliest first.
pub fn uniform_meanings(path: &str) -> Vec<Meaning> {
    if let Some(builtin) = path.strip_prefix("gl_") {
        return fixed::meaning(builtin).into_iter().collect();
    }
    // glman's runs from 0 to 1. In lower case the word means seconds.
    if matches!(path, "Timer" | "uTimer") {
        return vec![Quantity::Timer.into()];
    }
    // Without their case and their underscores these would be `matrix` after a prefix, and `uvMatrix`.
    match ["Matrix", "matrix"].iter().find_map(|word| path.strip_suffix(word)).map(|start| start.trim_end_matches('_'))
    {
        Some("m" | "M" | "uM" | "um" | "u_m" | "u_M") => return vec![Quantity::Model.into()],
        Some("uV" | "u_v" | "u_V") => return vec![Quantity::View.into()],
        _ => {}
    }
    let Some((owner, member)) = path.rsplit_once('.') else {
        let own = path.strip_prefix("render_").and_then(Meaning::from_word);
        return own.map_or_else(|| simple_meanings(path), |meaning| vec![meaning]);
    };
    let owner = owner.rsplit('.').next().unwrap_or(owner);
    let (owner, index) = owner.split_once('[').unwrap_or((owner, "0]"));
    let index = index.trim_end_matches(']').parse().unwrap_or(0);
    let owner = plain(owner);
    for stem in stems(&owner, &table::UNIFORM_AFFIXES) {
        let (light_kind, rest) = without_kind(stem);
        let members = match rest {
            "light" | "lights" | "lightsource" | "lightsources" | "lightinfo" => table::LIGHT_MEMBERS,
            "" if light_kind == Some(LightKind::Spot) => table::LIGHT_MEMBERS,
            "material" | "mat" | "mtl" | "materialinfo" | "frontmaterial" | "backmaterial" => table::MATERIAL_MEMBERS,
            "fog" => table::FOG_MEMBERS,
            "camera" | "cam" => table::CAMERA_MEMBERS,
            _ => continue,
        };
        let back_material = rest == "backmaterial";
        let found: Vec<Meaning> = members_of(members, member)
            .into_iter()
            .map(|meaning| Meaning { light_kind, index, back_material, ..meaning })
            .collect();
        if !found.is_empty() {
            return found;
        }
    }
    // In any other struct, such as `matrices.model`, only a matrix is unmistakable.
    simple_meanings(member).into_iter().filter(|meaning| meaning.quantity.is_matrix()).collect()
}

pub fn light_member_meanings(member: &str) -> Vec<Meaning> {
    members_of(table::LIGHT_MEMBERS, member)
}

pub fn material_member_meanings(member: &str) -> Vec<Meaning> {
    members_of(table::MATERIAL_MEMBERS, member)
}

fn members_of(table: Table, member: &str) -> Vec<Meaning> {
    let member = plain(member);
    let stem = member.strip_suffix("color").filter(|stem| !stem.is_empty()).unwrap_or(&member);
    let spaced = without_space(stem)
        .flat_map(|(stem, space)| look_up(table, stem).map(move |quantity| in_space(quantity, space)));
    look_up(table, stem).map(Meaning::from).chain(spaced.flatten()).collect()
}

fn in_space(quantity: Quantity, space: Space) -> Option<Meaning> {
    quantity.has_space().then(|| Meaning { space: Some(space), ..quantity.into() })
}

fn without_kind(stem: &str) -> (Option<LightKind>, &str) {
    KIND_WORDS.into_iter().find_map(|(kind, word)| Some((Some(kind), stem.strip_prefix(word)?))).unwrap_or((None, stem))
}

fn simple_meanings(name: &str) -> Vec<Meaning> {
    let mut plain = plain(name);
    let mut meanings = Vec::new();
    let mut add = |plain: &str, adjust: &dyn Fn(Meaning) -> Option<Meaning>| {
        for stem in stems(plain, &table::UNIFORM_AFFIXES) {
            meanings.extend(look_up(table::UNIFORMS, stem).filter_map(|quantity| adjust(quantity.into())));
            for (stem, space) in without_space(stem) {
                meanings
                    .extend(look_up(table::UNIFORMS, stem).filter_map(|quantity| adjust(in_space(quantity, space)?)));
            }
        }
    };
    add(&plain, &Some);
    // `numPointLights`, `spotLightPosition`.
    for (kind, word) in KIND_WORDS.into_iter().filter(|(_, word)| plain.contains(&format!("{word}light"))) {
        add(&plain.replacen(word, "", 1), &|meaning| Some(Meaning { light_kind: Some(kind), ..meaning }));
    }
    let mut remove = |word: &str| plain.find(word).map(|at| plain.replace_range(at..at + word.len(), "")).is_some();
    let (inverse, transpose) = (remove("inverse") || remove("inv"), remove("transposed") || remove("transpose"));
    if inverse || transpose {
        add(&plain, &|meaning| meaning.quantity.is_matrix().then_some(Meaning { inverse, transpose, ..meaning }));
    }
    meanings
}

#[cfg(test)]
mod tests;
