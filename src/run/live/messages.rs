//! What passes between the thread that shows a scene and the one that runs it.

use std::path::PathBuf;

use super::Timeline;
use crate::diagnostic::Diagnostic;
use crate::gpu::Format;
use crate::output::Picture;
use crate::scene::{Input, Knob, Likeness};

/// All that a picture depends on besides the files. It is whole, so a later one takes the place of an earlier.
#[derive(Clone, Default, PartialEq)]
pub struct Wish {
    pub seconds: f64,
    /// Whether the time stands still, so that no later frame will put anything right.
    pub is_resting: bool,
    /// `None` leaves the size to the scene.
    pub size: Option<[u32; 2]>,
    pub sets: Vec<(String, String)>,
    pub input: Input,
    pub inspection: Inspection,
    /// Whether a save or a control can mend a failure. If not, it ends the run.
    pub outlives_failure: bool,
}

#[derive(Clone, Default, PartialEq)]
pub struct Inspection {
    pub wants_thumbnails: bool,
    /// The name of the attachment that is shown in place of the picture.
    pub enlarged: Option<String>,
    /// A pixel of what is shown, from the bottom left.
    pub pixel: Option<[u32; 2]>,
}

#[derive(Clone, Default)]
pub struct Order {
    pub serial: u64,
    pub wish: Wish,
    /// Each key that went down or came up since the last order.
    pub keys: Vec<(String, bool)>,
    pub saved: Option<PathBuf>,
    /// A pixel to probe, from the top left of what is shown.
    pub probe: Option<[u32; 2]>,
}

impl Order {
    /// Takes in an earlier order that was never carried out.
    pub fn absorb(&mut self, earlier: Self) {
        self.keys.splice(0..0, earlier.keys);
        self.saved = self.saved.take().or(earlier.saved);
        self.probe = self.probe.or(earlier.probe);
        self.wish.input.absorb(&earlier.wish.input);
    }
}

pub struct Thumbnail {
    pub name: String,
    pub format: Format,
    pub size: [u32; 2],
    pub likeness: Likeness,
}

pub struct Texel {
    pub pixel: [u32; 2],
    pub format: Format,
    pub values: [f64; 4],
}

/// What there is to say of a scene that has worked.
pub struct Outline {
    pub timeline: Timeline,
    pub title: Option<String>,
    pub asked_size: [u32; 2],
    pub knobs: Vec<Knob>,
    /// The frame that was drawn last.
    pub frame: u64,
}

/// Where a field is `None`, the last answer's still holds.
#[derive(Default)]
pub struct Answer {
    /// The last order that is done with.
    pub serial: u64,
    pub outline: Option<Outline>,
    pub picture: Option<Picture>,
    pub thumbnails: Option<Vec<Thumbnail>>,
    pub enlarged: Option<Thumbnail>,
    pub texel: Option<Texel>,
    pub story: Option<String>,
    /// What to show over the picture.
    pub troubles: Vec<Diagnostic>,
    /// Whether the frame that was asked for fails.
    pub is_halted: bool,
    /// Whether more frames have to run before the one that was asked for.
    pub is_catching_up: bool,
}
