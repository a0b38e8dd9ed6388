//! Renames what a shader calls by a name that a later GLSL has taken for itself.

use std::collections::HashSet;

use crate::glsl::shader::{ESCAPE, Shader};
use crate::glsl::token::{self, Token};

/// Keywords and reserved words that GLSL 1.10 leaves free, or that drivers have let pass.
const KEYWORDS: &str = "centroid invariant flat smooth noperspective layout patch sample subroutine precise shared \
    buffer coherent volatile restrict readonly writeonly highp mediump lowp precision superp uint uvec2 uvec3 uvec4 \
    double dvec2 dvec3 dvec4 common partition active filter resource input output half fixed long short class union \
    enum typedef template this packed goto inline noinline public static extern external interface sizeof cast \
    namespace using row_major asm image1D image2D image3D imageCube imageBuffer sampler2DRect samplerBuffer";

/// Built-in functions, by the version that brought them.
const FUNCTIONS: [(u32, &str); 8] = [
    (120, "outerProduct transpose"),
    (
        130,
        "sinh cosh tanh asinh acosh atanh trunc round roundEven modf isnan isinf texture textureProj textureLod \
        textureOffset textureSize texelFetch texelFetchOffset textureProjOffset textureLodOffset textureProjLod \
        textureProjLodOffset textureGrad textureGradOffset textureProjGrad textureProjGradOffset",
    ),
    (140, "inverse"),
    (150, "determinant"),
    (330, "floatBitsToInt floatBitsToUint intBitsToFloat uintBitsToFloat"),
    (
        400,
        "fma frexp ldexp packUnorm2x16 packUnorm4x8 packSnorm4x8 unpackUnorm2x16 unpackUnorm4x8 unpackSnorm4x8 \
        bitfieldExtract bitfieldInsert bitfieldReverse bitCount findLSB findMSB uaddCarry usubBorrow umulExtended \
        imulExtended textureGather textureGatherOffset textureQueryLod barrier",
    ),
    (420, "packSnorm2x16 unpackSnorm2x16 packHalf2x16 unpackHalf2x16 imageLoad imageStore imageSize memoryBarrier"),
    (450, "dFdxFine dFdyFine dFdxCoarse dFdyCoarse fwidthFine fwidthCoarse textureSamples"),
];

/// Words after which a name is used, or a type begins, and nothing is declared.
const NOT_TYPES: &str = "return else do case in out inout uniform attribute varying const centroid flat smooth \
    noperspective invariant precise patch sample highp mediump lowp precision shared buffer readonly writeonly";

fn has(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// Whether the token at `index` is the name in a declaration of a variable, a function or a struct.
fn is_declared_at(tokens: &[Token], index: usize) -> bool {
    let (Some(before), Some(after)) = (tokens[..index].last(), tokens.get(index + 1)) else { return false };
    let follows_type = before.is_name() && !has(NOT_TYPES, &before.text);
    let continues_list = before.is(",") && has("; , =", &after.text);
    (follows_type && has("; , = ( ) [ {", &after.text)) || continues_list
}

/// For each token, whether it lies in the brackets of a `layout` at the top level, or is that word.
fn layout_mask(tokens: &[Token]) -> Vec<bool> {
    let (mut mask, mut index) = (vec![false; tokens.len()], 0);
    while index + 1 < tokens.len() {
        let close =
            (tokens[index].is("layout") && tokens[index + 1].is("(")).then(|| token::closing(tokens, index + 1));
        let close = close.filter(|&close| tokens.get(close + 1).is_some_and(Token::is_name));
        close.into_iter().for_each(|close| mask[index..close].fill(true));
        index = close.unwrap_or(index) + 1;
    }
    mask
}

pub fn taken_names(shader: &mut Shader) {
    let (tokens, in_layout) = (&shader.tokens, layout_mask(&shader.tokens));
    let is_call = |index: usize| tokens.get(index + 1).is_some_and(|next| next.is("("));
    let is_taken = |index: usize| {
        let name = &*tokens[index].text;
        let since = FUNCTIONS.iter().find(|(_, names)| has(names, name)).map(|(since, _)| *since);
        // A shader that knows a built-in function may add overloads to it, and call both.
        has(KEYWORDS, name) || since.is_some_and(|since| since > shader.dialect.level || !is_call(index))
    };
    let candidates = (0..tokens.len()).filter(|&index| tokens[index].is_name() && !in_layout[index]);
    let declared: HashSet<(&str, bool)> = candidates
        .clone()
        .filter(|&index| is_declared_at(tokens, index) && is_taken(index))
        .map(|index| (&*tokens[index].text, is_call(index) && !has(KEYWORDS, &tokens[index].text)))
        .collect();
    let is_struct = |name: &str| tokens.windows(2).any(|pair| pair[0].is("struct") && pair[1].is(name));
    let needs_escape = |&index: &usize| {
        let name = &*tokens[index].text;
        if !declared.contains(&(name, false)) && !declared.contains(&(name, true)) {
            return false;
        }
        // `flat varying float flat;` has the word in both roles.
        let is_qualifier = tokens.get(index + 1).is_some_and(Token::is_name) && !is_struct(name);
        declared.contains(&(name, is_call(index) && !has(KEYWORDS, name))) && !is_qualifier
    };
    for index in candidates.filter(needs_escape).collect::<Vec<_>>() {
        shader.tokens[index].text = format!("{ESCAPE}{}", shader.tokens[index].text).into();
    }
}
