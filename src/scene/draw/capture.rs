//! Transform feedback.

use std::rc::Rc;

use super::Draw;
use super::primitive::Assembly;
use super::runs::Batch;
use crate::diagnostic::{Diagnostic, Result, counted, error};
use crate::gpu::{Gpu, Primitive};
use crate::scene::Buffer;
use crate::scene::program::Linked;
use crate::words::Word;

pub struct Capture {
    primitive: Primitive,
    /// Each buffer, and the bytes that a vertex takes in it.
    buffers: Vec<(Rc<Buffer>, usize)>,
}

/// `read` are the buffers that the draw reads.
pub fn plan<'a>(
    draw: &Draw,
    linked: &Linked,
    assembly: &Assembly,
    batches: &[Batch],
    mut read: impl Iterator<Item = &'a Rc<Buffer>>,
) -> Result<Option<Capture>> {
    let Some(buffers) = draw.options.capture.as_deref() else { return Ok(None) };
    let sizes = match (linked.capture_sizes.as_slice(), buffers.len()) {
        ([], _) => {
            return Err(error!(BadValue, "the draw has a `capture`, but its program has no `captures`")
                .about("capture")
                .hint("list the outputs when making it: `render.program { ..., captures = { \"position\" } }`"));
        }
        (sizes, 1) => vec![sizes.iter().sum()],
        (sizes, count) if sizes.len() == count => sizes.to_vec(),
        (sizes, count) => {
            let outputs = counted(sizes.len(), "output");
            return Err(error!(
                BadValue,
                "`capture` lists {count} buffers for {outputs}: give one for all, or one for each"
            )
            .about("capture"));
        }
    };
    let is_captured = |buffer: &Rc<Buffer>, among: &[Rc<Buffer>]| among.iter().any(|other| Rc::ptr_eq(other, buffer));
    if read.any(|buffer| is_captured(buffer, buffers))
        || (1..buffers.len()).any(|index| is_captured(&buffers[index], &buffers[..index]))
    {
        return Err(error!(FeedbackLoop, "the draw captures into a buffer that it also reads, or captures into twice")
            .about("capture")
            .hint("use two buffers, and swap them after each draw"));
    }
    let capture = Capture { primitive: assembly.rasterized, buffers: buffers.iter().cloned().zip(sizes).collect() };
    // How much a geometry or tessellation stage makes is known only afterwards.
    if linked.geometry.is_none() && linked.tessellation.is_none() {
        if batches.iter().any(|batch| batch.primitive.word().ends_with("adjacency")) {
            return Err(error!(
                WrongPrimitive,
                "primitives with adjacency can be captured only through a geometry stage"
            )
            .about("primitive"));
        }
        let primitives = batches
            .iter()
            .map(|batch| batch.primitive.count_in(batch.run.count as usize) * batch.run.instances as usize);
        capture.lack_of_room(primitives.sum::<usize>() * capture.primitive.corners()).map_or(Ok(()), Err)?;
    }
    Ok(Some(capture))
}

impl Capture {
    fn lack_of_room(&self, vertices: usize) -> Option<Diagnostic> {
        let (buffer, size) = self.buffers.iter().find(|(buffer, size)| buffer.size() < vertices * size)?;
        let (vertices, needed) = (counted(vertices, "vertex"), vertices * size);
        Some(
            error!(BufferTooSmall, "capturing {vertices} needs {needed} bytes, but the buffer has {}", buffer.size())
                .about("capture"),
        )
    }

    /// Captures what `submit` draws, and gives the number of vertices.
    pub fn run(&self, gpu: &Gpu, submit: impl FnOnce() -> Result<()>) -> Result<u32> {
        let objects: Vec<_> = self.buffers.iter().map(|(buffer, _)| &buffer.object).collect();
        let mut submitted = Ok(());
        let (made, written) = gpu.capture(self.primitive, &objects, || submitted = submit())?;
        self.buffers.iter().for_each(|(buffer, _)| buffer.mark_changed());
        submitted?;
        self.lack_of_room(made as usize * self.primitive.corners())
            .map_or(Ok(written * self.primitive.corners() as u32), Err)
    }
}
