//! Which primitive a draw is made of, and whether the program's stages take it.

use super::Draw;
use crate::diagnostic::{Result, error};
use crate::gpu::{PolygonMode, Primitive, Primitive::*};
use crate::scene::mesh::Part;
use crate::scene::program::Linked;
use crate::words::Word;

pub struct Assembly {
    /// What the vertices are grouped as.
    pub given: Primitive,
    /// What OpenGL is told, which differs for quads.
    pub submitted: Primitive,
    /// Points, lines or triangles: what comes out of the last stage.
    pub rasterized: Primitive,
    pub patch_size: Option<u32>,
}

impl Assembly {
    pub fn has_adjacency(&self) -> bool {
        matches!(taken_as(self.submitted), LinesAdjacency | TrianglesAdjacency)
    }

    /// The vertices of one primitive, where primitives share none.
    pub fn group_size(&self) -> Option<u32> {
        self.patch_size.or(group_size(self.given))
    }
}

fn group_size(primitive: Primitive) -> Option<u32> {
    match primitive {
        Points => Some(1),
        Lines => Some(2),
        Triangles => Some(3),
        Quads | LinesAdjacency => Some(4),
        TrianglesAdjacency => Some(6),
        _ => None,
    }
}

/// The input of a geometry stage that takes `primitive`.
fn taken_as(primitive: Primitive) -> Primitive {
    match primitive {
        LineStrip | LineLoop => Lines,
        TriangleStrip | TriangleFan | Quads => Triangles,
        LineStripAdjacency => LinesAdjacency,
        TriangleStripAdjacency => TrianglesAdjacency,
        other => other,
    }
}

fn rasterized(primitive: Primitive) -> Primitive {
    match taken_as(primitive) {
        LinesAdjacency => Lines,
        TrianglesAdjacency => Triangles,
        other => other,
    }
}

pub fn assemble(draw: &Draw, linked: &Linked, part: Option<&Part>) -> Result<Assembly> {
    let options = draw.options;
    let own = part.map(|part| part.primitive);
    let (mut assembly, before_geometry) = match linked.tessellation {
        Some((made, suggested_size)) => {
            let patch_size = Some(patch_size(draw, own, suggested_size)?);
            (Assembly { given: Patches, submitted: Patches, rasterized: made, patch_size }, made)
        }
        None => {
            let given = options.primitive.or(own).or(linked.geometry.map(|(taken, _)| taken)).unwrap_or(Triangles);
            // The edges of its two triangles would show a quad's diagonal.
            let outlines =
                options.polygon_mode == PolygonMode::Line && options.cull.is_none() && options.capture.is_none();
            let submitted = match (given, linked.geometry) {
                (Patches, _) => {
                    return Err(
                        error!(WrongPrimitive, "`patches` need a program with a `tess_eval` stage").about("primitive")
                    );
                }
                (Quads, Some((LinesAdjacency, _))) => LinesAdjacency,
                (Quads, None) if outlines => Lines,
                (Quads, _) => Triangles,
                _ => given,
            };
            (Assembly { given, submitted, rasterized: rasterized(submitted), patch_size: None }, taken_as(submitted))
        }
    };
    if let Some((taken, made)) = linked.geometry {
        if taken != before_geometry {
            let (taken, found) =
                (taken.word(), if linked.tessellation.is_some() { before_geometry } else { assembly.given }.word());
            let failure =
                error!(WrongPrimitive, "the geometry stage takes `{taken}`, but is given `{found}`").about("primitive");
            return Err(if linked.tessellation.is_some() {
                failure
            } else {
                failure.hint(format!("draw with `primitive = \"{taken}\"`"))
            });
        }
        assembly.rasterized = rasterized(made);
    }
    Ok(assembly)
}

fn patch_size(draw: &Draw, own: Option<Primitive>, suggested: u32) -> Result<u32> {
    if let Some(primitive) = draw.options.primitive.filter(|&primitive| primitive != Patches) {
        return Err(error!(WrongPrimitive, "a program that tessellates takes `patches`, not `{}`", primitive.word())
            .about("primitive")
            .hint("leave `primitive` out, and set `patch_size` if the mesh's own is not right"));
    }
    let size = match (draw.options.patch_size, own) {
        (Some(size), _) => size,
        (None, None | Some(Patches)) => suggested,
        (None, Some(own)) => group_size(own).ok_or_else(|| {
            error!(WrongPrimitive, "a mesh of `{}` needs a `patch_size` to be tessellated", own.word())
        })?,
    };
    match draw.scene.gpu.caps.max_patch_size {
        most if size > most => {
            Err(error!(Limit, "a `patch_size` of {size} is above the driver's limit of {most}").about("patch_size"))
        }
        _ => Ok(size),
    }
}
