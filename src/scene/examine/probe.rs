//! What becomes of one pixel.

use std::rc::Rc;

use super::Site;
use super::blank::{self, Stop};
use crate::diagnostic::{Place, Result, error};
use crate::glsl::trial::{self, Counted, Entry, Logged, Trial, WORDS_PER_PASS};
use crate::gpu::{self, Attachment, Compare, Format, Shape, State};
use crate::scene::draw::{Draw, Question, untested};
use crate::scene::{Clear, Framebuffer, Scene, Value};

/// A longer log is cut. Each 15 words take one more draw.
const MAX_WORDS: usize = 30_000;

pub struct Probe {
    /// From the top left.
    pub pixel: [u32; 2],
    /// As `gbuffer.normal`.
    pub attachment: String,
    pub steps: Vec<Step>,
}

/// A clear or a draw that touches the pixel.
pub struct Step {
    pub site: Site,
    pub is_of_set_up: bool,
    pub event: Event,
    pub before: Option<[f64; 4]>,
    pub after: [f64; 4],
}

pub enum Event {
    Clear,
    Draw {
        /// How many fragments it makes at the pixel, before any test.
        fragments: u64,
        /// A word for the step of the pipeline that lets none through.
        stopped_by: Option<&'static str>,
        is_blended: bool,
        /// What the target held.
        depth: Option<f64>,
        /// The one that shows, or else the nearest. `None` if the draw has samples of the pixel, but not its centre.
        fragment: Option<Box<Fragment>>,
    },
}

#[derive(Default)]
pub struct Fragment {
    pub inputs: Vec<(String, Logged)>,
    pub prints: Vec<(Option<Place>, String)>,
    pub outputs: Vec<(String, Logged)>,
    pub depth: Option<Logged>,
    pub discarded_at: Option<Place>,
    pub is_cut: bool,
}

impl Scene {
    /// What a hint has to add to `render probe X,Y` for this target and frame.
    pub(super) fn probe_option(&self, target: &Framebuffer) -> String {
        let plane = self
            .planes()
            .into_iter()
            .find(|plane| target.holds(&plane.texture) && !std::ptr::eq(target, &*self.screen));
        let size = self.shown_size.get().or(self.overrides.size).map(|[width, height]| format!(" -s {width}x{height}"));
        let frame = self.frame.get().filter(|frame| *frame > 0).map(|frame| format!(" -f {frame}"));
        plane.map(|plane| format!(" --attachment {}", plane.name)).into_iter().chain(frame).chain(size).collect()
    }
}

impl Probe {
    pub fn new(pixel: [u32; 2], attachment: &str) -> Self {
        Self { pixel, attachment: attachment.to_owned(), steps: Vec::new() }
    }

    /// If `target` holds the pixel: where, from the bottom left, and its value.
    fn look(&self, scene: &Scene, target: &Framebuffer) -> Result<Option<([i32; 2], [f64; 4])>> {
        let Ok(plane) = scene.plane(&self.attachment) else { return Ok(None) };
        let ([x, y], [width, height]) = (self.pixel, plane.size);
        let Some(attached) =
            target.attachments().find(|attached| plane.is_in(attached)).filter(|_| x < width && y < height)
        else {
            return Ok(None);
        };
        if attached.layer.is_none() && attached.texture.shape().kind.has_layers() {
            return Err(error!(
                Usage,
                "`{}` is drawn with all its layers at once, which a probe cannot tell apart", plane.name
            ));
        }
        Ok(Some((plane.texel_of([x, height - 1 - y]).map(u32::cast_signed), plane.read([x, height - 1 - y])?)))
    }

    pub(super) fn note_clear(
        &mut self,
        scene: &Scene,
        target: &Rc<Framebuffer>,
        clear: &Clear,
        is_whole: bool,
        site: Site,
    ) -> Result<()> {
        let Some((_, after)) = self.look(scene, target)? else { return Ok(()) };
        let is_depth = scene.plane(&self.attachment).is_ok_and(|plane| !plane.format.is_color());
        let is_cleared = if is_depth { clear.depth.is_some() } else { clear.color.is_some() };
        if site.place.is_none() {
            self.steps.clear();
        }
        if is_cleared && (is_whole || self.steps.last().is_none_or(|last| last.after != after)) {
            self.steps.push(Step {
                site,
                is_of_set_up: scene.is_setting_up(),
                event: Event::Clear,
                before: None,
                after,
            });
        }
        Ok(())
    }

    pub(super) fn around<T>(&mut self, draw: &Draw, site: Site, make: impl FnOnce() -> Result<T>) -> Result<T> {
        let Some((pixel, before)) = self.look(draw.scene, draw.target)?.filter(|_| draw.state.rasterize) else {
            return make();
        };
        let (event, made) = (at_pixel(draw, pixel), make()?);
        // With several samples, llvmpipe lets those of a pixel's neighbours through its scissor.
        let is_there = |(event, (_, after)): &(Event, (_, [f64; 4]))| {
            *after != before || !matches!(event, Event::Draw { fragments: 0, .. })
        };
        if let Some((event, (_, after))) = event?.zip(self.look(draw.scene, draw.target)?).filter(is_there) {
            self.steps.push(Step {
                site,
                is_of_set_up: draw.scene.is_setting_up(),
                event,
                before: Some(before),
                after,
            });
        }
        Ok(made)
    }
}

fn at_pixel(draw: &Draw, [x, y]: [i32; 2]) -> Result<Option<Event>> {
    let (stop, _) = blank::stop(draw, Some([x, y, 1, 1]))?;
    let stopped_by = match stop {
        Some(Stop::Rasteriser) => return Ok(None),
        Some(Stop::Culling) => Some("culling"),
        Some(Stop::Scissor) => Some("scissor"),
        Some(Stop::Discard) => Some("discard"),
        Some(Stop::AlphaTest) => Some("alpha"),
        Some(Stop::Stencil) => Some("stencil"),
        Some(Stop::Depth) => Some("depth"),
        None => None,
    };
    let open = State { scissor: Some([x, y, 1, 1]), cull: None, ..untested(draw.state) };
    let depth = draw.target.depth().filter(|_| draw.target.has_depth());
    let depth = depth.map(|depth| depth.read_texel([x, y])).transpose()?.map(|[depth, ..]| depth);

    // In a target of the trial's own, the fragment that is left standing writes its log.
    let cull = draw.state.cull.filter(|_| stop != Some(Stop::Culling));
    let own = State { cull, blend: None, color_mask: [true; 4], ..open };
    let (state, start) = match (stop, draw.target.samples(), draw.state.depth_test) {
        (None, 1, depth_test) | (None, _, depth_test @ None) => (State { depth_test, ..own }, depth),
        _ => (State { depth_test: Some(Compare::LessEqual), depth_write: true, ..own }, None),
    };
    let keeps_discarded = !matches!(stop, None | Some(Stop::Stencil | Stop::Depth));
    let format = draw.target.depth().map(|depth| depth.texture.shape().format).filter(|format| format.has_depth());
    let sheet = Sheet::new(draw, format.unwrap_or(Format::DEPTH24))?;
    let fragments = draw.count_in(&sheet.framebuffer, Question::new(Counted::All, open))?;
    let fragment = sheet.read_log(draw, [x, y], state, start.unwrap_or(1.0), keeps_discarded)?.map(Box::new);
    Ok(Some(Event::Draw { fragments, stopped_by, is_blended: draw.state.blend.is_some(), depth, fragment }))
}

/// What a log is written to. It has the target's size, so that the rasteriser rounds in the same way.
struct Sheet {
    words: Vec<gpu::Texture>,
    _depth: gpu::Texture,
    framebuffer: gpu::Framebuffer,
}

impl Sheet {
    fn new(draw: &Draw, depth: Format) -> Result<Self> {
        let texture = |format| gpu::Texture::new(&draw.scene.gpu, Shape::flat(format, draw.target.size()));
        let words = (0..4).map(|_| texture(Format::named("rgba32ui")?)).collect::<Result<Vec<_>>>()?;
        let (depth, whole) = (texture(depth)?, |texture| Attachment { texture, level: 0, layer: None });
        let colors: Vec<Attachment> = words.iter().map(whole).collect();
        let framebuffer = gpu::Framebuffer::new(&draw.scene.gpu, &colors, Some(whole(&depth)))?;
        Ok(Self { words, _depth: depth, framebuffer })
    }

    fn read_log(
        &self,
        draw: &Draw,
        pixel: [i32; 2],
        state: State,
        depth: f64,
        keeps_discarded: bool,
    ) -> Result<Option<Fragment>> {
        let (mut words, mut length, mut entries) = (Vec::new(), 1, Vec::new());
        while words.len() < length.min(MAX_WORDS) {
            self.framebuffer.clear(|_| Some([0.0; 4]), Some(depth as f32), None, state.scissor);
            let uniforms = [
                ("render_first_word", Value::Number(words.len() as f64)),
                ("render_keeps_discarded", Value::Bool(keeps_discarded)),
            ];
            draw.try_out(Trial::Probe, state, &uniforms, |draw, ready, facts| {
                self.framebuffer.bind(&[Some(0), Some(1), Some(2), Some(3)]);
                // Parts may have forms of their own, so the log is read by that of the last to write it.
                if draw.scene.gpu.count_samples(|| draw.submit(ready, facts))? > 0 && words.is_empty() {
                    entries.clone_from(&ready.linked.log);
                }
                Ok(())
            })?;
            let part: Vec<f64> =
                self.words.iter().map(|texture| texture.read_pixel(pixel)).collect::<Result<Vec<_>>>()?.concat();
            length = part[0] as usize;
            words.extend(part[1..=WORDS_PER_PASS].iter().map(|&word| word as u32));
        }
        let mut fragment = Fragment { is_cut: length > words.len(), ..Fragment::default() };
        words.truncate(length);
        for (entry, mut values) in trial::decode(&entries, &words) {
            match entry {
                Entry::Print(print) => fragment.prints.push((print.place.clone(), print.line(&values))),
                Entry::Input(name) => fragment.inputs.extend(values.pop().map(|value| (name.clone(), value))),
                Entry::Output(name) => fragment.outputs.extend(values.pop().map(|value| (name.clone(), value))),
                Entry::Depth => fragment.depth = values.pop(),
                Entry::Discard(place) => fragment.discarded_at.clone_from(place),
            }
        }
        Ok((length > 0).then_some(fragment))
    }
}
