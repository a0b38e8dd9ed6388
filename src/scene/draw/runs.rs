//! Which vertices a draw draws, and the proof that all of them exist.

use std::ops::Range;
use std::rc::Rc;

use super::Draw;
use super::primitive::Assembly;
use super::vertices::Feeds;
use crate::diagnostic::{Result, counted, error, warning};
use crate::gpu::{Primitive, Run, Scalar};
use crate::scene::mesh::{Part, check_index, triangles_of};
use crate::scene::{Buffer, DrawRange, Indirect};
use crate::words::Word;

/// One call to the driver.
pub struct Batch {
    /// Its `gl_DrawID`.
    pub index: usize,
    pub primitive: Primitive,
    pub indices: Option<(Rc<Buffer>, Scalar)>,
    pub run: Run,
}

/// The batches of one `part`, or of the whole mesh. Empty ones are left out.
pub fn plan(draw: &Draw, part: Option<&Part>, assembly: &Assembly, feeds: &Feeds) -> Result<Vec<Batch>> {
    let options = draw.options;
    let indices = draw.mesh.and_then(|mesh| mesh.geometry.indices.as_ref());
    // A mesh of nothing but per-instance attributes sets no bound on `gl_VertexID`.
    let elements =
        draw.mesh.filter(|mesh| indices.is_some() || mesh.geometry.has_vertices()).map(|mesh| mesh.element_range());
    let per_instance = feeds.attributes.iter().filter(|attribute| attribute.layout.divisor > 0);
    let instances = options
        .instances
        .or_else(|| per_instance.map(|all| (all.count() as u32).saturating_mul(all.layout.divisor)).min())
        .unwrap_or(1);
    let noun = if indices.is_some() { "index" } else { "vertex" };

    let (listed, single);
    let ranges: &[DrawRange] = match (&options.indirect, &options.ranges) {
        (Some(_), Some(_)) => {
            return Err(error!(BadValue, "a draw takes `ranges` or `indirect`, not both").about("indirect"));
        }
        (Some(indirect), None) => {
            listed = read_commands(indirect, indices.is_some())?;
            &listed
        }
        (None, Some(ranges)) => ranges,
        (None, None) => {
            let rest = elements.as_ref().map_or(0, |elements| (elements.len() as u32).saturating_sub(options.first));
            single = [DrawRange { first: options.first, count: options.count.unwrap_or(rest), ..DrawRange::default() }];
            &single
        }
    };

    let mut batches = Vec::new();
    for (index, range) in ranges.iter().enumerate() {
        let mut wanted = range.first as usize..range.first as usize + range.count as usize;
        let available = elements.clone().unwrap_or(0..i32::MAX as usize);
        let in_range = |failure: crate::diagnostic::Diagnostic| match (&options.indirect, &options.ranges) {
            (Some(_), _) => {
                failure.about("indirect").note(format!("in command {index} of the indirect buffer, counted from 0"))
            }
            (_, Some(_)) => failure.about("ranges").note(format!("in range {} of `ranges`", index + 1)),
            _ => failure.about("count").about("first"),
        };
        if wanted.end > available.len() {
            let (count, has) = (counted(range.count, noun), counted(available.len(), noun));
            return Err(in_range(error!(
                OutOfRange,
                "the draw asks for {count} from {} on, but there are only {has}", range.first
            )));
        }
        wanted = wanted.start + available.start..wanted.end + available.start;
        if let Some((own, _)) = part.and_then(|part| part.ranges.as_ref()) {
            wanted = wanted.start.max(own.start)..wanted.end.min(own.end);
        }
        let (base_vertex, base_instance) = (range.base_vertex, range.base_instance);
        let run = Run {
            first: wanted.start as u32,
            count: wanted.len() as u32,
            instances: range.instances.unwrap_or(instances),
            base_vertex,
            base_instance,
        };
        if run.count == 0 || run.instances == 0 {
            continue;
        }
        check_reach(draw, feeds, run, wanted.clone()).map_err(in_range)?;
        if let Some(size) = assembly.group_size().filter(|&size| !run.count.is_multiple_of(size)) {
            let (count, kind) = (counted(run.count, noun), assembly.given.word());
            draw.scene
                .warn(warning!(WrongPrimitive, "{count} do not make whole {kind} of {size}, so the last are left out"));
        }
        let indices = indices.map(|indices| (indices.buffer.clone(), indices.scalar));
        let batch = Batch { index, primitive: assembly.submitted, indices, run };
        let splits_quads = assembly.given == Primitive::Quads && assembly.submitted != Primitive::LinesAdjacency;
        batches.push(if splits_quads { split_quads(draw, batch, wanted)? } else { batch });
    }
    Ok(batches)
}

/// Reads the commands back, so that they are checked like any other range before they are drawn.
fn read_commands(indirect: &Indirect, is_indexed: bool) -> Result<Vec<DrawRange>> {
    let (words, fields) = match is_indexed {
        true => (5, "count, instances, first index, base vertex, base instance"),
        false => (4, "count, instances, first vertex, base instance"),
    };
    let (size, offset) = (indirect.buffer.size(), indirect.offset);
    let count = indirect.count.unwrap_or((size.saturating_sub(offset) / (4 * words)).max(1));
    let end = offset + count * 4 * words;
    let layout = format!("a command for this draw is {words} numbers of type `u32`: {fields}");
    if end > size {
        return Err(error!(BufferTooSmall, "the indirect draw needs {end} bytes, but its buffer has {size}")
            .about("indirect")
            .note(layout));
    }
    let numbers: Vec<u32> = bytemuck::pod_collect_to_vec(&indirect.buffer.read(offset..end));
    // The bits of any float from 1 up read as more than a thousand million.
    if indirect.buffer.scalar == Scalar::F32
        && numbers.chunks(words).any(|command| command[0].max(command[1]) >= 1_f32.to_bits())
    {
        return Err(error!(BadValue, "the indirect buffer holds floats")
            .about("indirect")
            .note(layout)
            .hint("make it with `type = \"u32\"`"));
    }
    let range = |command: &[u32]| DrawRange {
        count: command[0],
        instances: Some(command[1]),
        first: command[2],
        base_vertex: if is_indexed { command[3] as i32 } else { 0 },
        base_instance: command[words - 1],
    };
    Ok(numbers.chunks(words).map(range).collect())
}

fn check_reach(draw: &Draw, feeds: &Feeds, run: Run, elements: Range<usize>) -> Result<()> {
    if run.base_instance > 0 {
        draw.scene.gpu.caps.require((4, 2), "a base instance")?;
    }
    if run.instances > i32::MAX as u32 {
        return Err(error!(Limit, "{} instances are above the limit of {}", run.instances, i32::MAX));
    }
    let per_vertex = feeds.attributes.iter().filter(|attribute| attribute.layout.divisor == 0);
    if let (Some(shortest), Some(mesh)) = (per_vertex.min_by_key(|attribute| attribute.count()), draw.mesh) {
        let (count, base) = (shortest.count(), i64::from(run.base_vertex));
        let (least, greatest) = match &mesh.geometry.indices {
            None => (0, elements.end as i64 - 1),
            Some(indices) if base >= 0 && i64::from(indices.greatest()) + base < count as i64 => (0, 0),
            Some(indices) => {
                let used = indices.read(elements).into_iter().map(|index| i64::from(index) + base);
                used.fold((i64::MAX, i64::MIN), |(least, greatest), index| (least.min(index), greatest.max(index)))
            }
        };
        [least, greatest]
            .into_iter()
            .try_for_each(|index| check_index(index, mesh.geometry.vertex_count().max(count)))?;
        if greatest >= count as i64 {
            return Err(error!(
                OutOfRange,
                "the draw reaches vertex {greatest}, but the attribute `{}` has {}",
                shortest.name,
                counted(count, "value")
            ));
        }
    }
    for attribute in feeds.attributes.iter().filter(|attribute| attribute.layout.divisor > 0) {
        let needed = run.instances.div_ceil(attribute.layout.divisor) as usize + run.base_instance as usize;
        if needed > attribute.count() {
            let (instances, name, has) = (counted(run.instances, "instance"), &attribute.name, attribute.count());
            return Err(error!(
                OutOfRange,
                "{instances} need {needed} values of the attribute `{name}`, which has {has}"
            )
            .about("instances"));
        }
    }
    Ok(())
}

/// Core OpenGL has no quads, so each becomes two triangles, or its four edges.
fn split_quads(draw: &Draw, batch: Batch, elements: Range<usize>) -> Result<Batch> {
    crate::gpu::Buffer::check_size(elements.len() * 8)?;
    let corners = draw.mesh.map_or_else(
        || (elements.start as u32..elements.end as u32).collect(),
        |mesh| mesh.geometry.elements(elements.clone()),
    );
    let indices: Vec<u32> = match batch.primitive {
        Primitive::Lines => {
            corners.chunks_exact(4).flat_map(|quad| [0, 1, 1, 2, 2, 3, 3, 0].map(|corner| quad[corner])).collect()
        }
        _ => triangles_of(Primitive::Quads, &corners),
    };
    let buffer = Buffer::from_bytes(&draw.scene.gpu, bytemuck::cast_slice(&indices), Scalar::U32)?;
    let base_vertex = if batch.indices.is_some() { batch.run.base_vertex } else { 0 };
    Ok(Batch {
        indices: Some((buffer, Scalar::U32)),
        run: Run { first: 0, count: indices.len() as u32, base_vertex, ..batch.run },
        ..batch
    })
}
