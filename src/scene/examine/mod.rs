//! Looking at each draw before it is made: why it shows nothing, or what it does at one pixel.

mod bindings;
mod blank;
mod dark;
mod faults;
mod outside;
mod probe;
mod verdict;

use std::rc::Rc;

use glam::DVec4;

use super::draw::Draw;
use super::program::Linked;
use super::uniforms::Resource;
use super::{Clear, ClearColor, Framebuffer, Mesh, Scene, Texture};
use crate::diagnostic::{Code, Diagnostic, Place, Result};
use crate::glsl::Stage;
pub use probe::{Event, Fragment, Probe, Step};

/// Where in the user's files a draw stands.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Site {
    pub place: Option<Place>,
    /// The calls that led there.
    pub notes: Vec<String>,
}

impl Site {
    fn mark(&self, mut finding: Diagnostic) -> Diagnostic {
        let point = |place: Place| finding.subjects.iter().rev().fold(place, |place, word| place.pointing_at(word));
        finding.place = self.place.clone().map(point);
        finding.notes.extend(self.notes.iter().cloned());
        finding
    }
}

/// What a scene is examined for.
pub enum Examination {
    Check(Box<Check>),
    Probe(Probe),
}

#[derive(Default)]
pub struct Check {
    /// Set where only the draws' uniforms are wanted, and nothing is measured.
    pub only_traces: bool,
    /// For each draw, what feeds each name of its program.
    pub bindings: Vec<(Site, Vec<(String, String)>)>,
    pub draw_count: u64,
    /// Of the set-up and of this frame.
    records: Vec<Record>,
    /// The colour that each framebuffer was last cleared to.
    backgrounds: Vec<(Rc<Framebuffer>, DVec4)>,
    /// A clear that has taken draws off the screen, and those draws.
    wipe: Option<(Site, Vec<Site>)>,
    ledger: verdict::Ledger,
}

/// One draw, or one dispatch.
struct Record {
    site: Site,
    /// `None` for a dispatch, and for a draw that only captures.
    target: Option<Rc<Framebuffer>>,
    is_of_set_up: bool,
    /// Whether it has a shape of its own, unlike a label or a draw that covers its target.
    is_object: bool,
    reads: Vec<(String, Rc<Texture>)>,
    /// The colour attachments that an output goes to.
    writes: Vec<usize>,
    outputs: Vec<String>,
    uniforms: Vec<(String, Vec<u32>)>,
    /// Why nothing of it can be seen.
    blank: Option<Diagnostic>,
    /// What may be wrong with it, if the picture comes out in one colour.
    doubt: Option<Diagnostic>,
    mesh: Option<Rc<Mesh>>,
}

impl Scene {
    /// Draws are examined until it is taken out again.
    pub fn examine(&self, examination: Option<Examination>) -> Option<Examination> {
        self.examination.replace(examination)
    }

    /// Says where the next draws stand, if anything cares.
    pub fn mark_site(&self, site: impl FnOnce() -> Site) {
        if self.examination.borrow().is_some() {
            self.site.replace(site());
        }
    }

    /// Makes the draw with `make`, and looks at it on the way.
    pub(super) fn examined<T>(&self, draw: &Draw, make: impl FnOnce() -> Result<T>) -> Result<T> {
        let Some(mut examination) = self.examination.take() else { return make() };
        let mut site = self.site.borrow().clone();
        site.place = site.place.or_else(|| draw.program.place_of(Stage::Fragment));
        let made = match &mut examination {
            // A draw that is wrong fails in its own way, and in its own words.
            Examination::Check(check) => {
                let noted = check.note_draw(draw, site);
                make().and_then(|made| noted?.map_or(Ok(()), |linked| check.note_outcome(draw, &linked)).map(|()| made))
            }
            Examination::Probe(probe) => probe.around(draw, site, make),
        };
        self.examination.replace(Some(examination));
        made
    }

    /// Call after the clear. `is_own` tells the script's from the one that begins each frame.
    pub(super) fn note_clear(
        &self,
        target: &Rc<Framebuffer>,
        clear: &Clear,
        is_whole: bool,
        is_own: bool,
    ) -> Result<()> {
        let site = if is_own { self.site.borrow().clone() } else { Site::default() };
        match &mut *self.examination.borrow_mut() {
            Some(Examination::Check(check)) => check.note_clear(self, target, clear, is_whole.then_some(site)),
            Some(Examination::Probe(probe)) => probe.note_clear(self, target, clear, is_whole, site)?,
            None => {}
        }
        Ok(())
    }

    pub(super) fn note_dispatch<'a>(&self, resources: impl Iterator<Item = (&'a str, &'a Resource)>) {
        if let Some(Examination::Check(check)) = &mut *self.examination.borrow_mut() {
            let reads = textures(resources);
            check.records.push(Record { reads, ..Record::new(self, self.site.borrow().clone()) });
        }
    }
}

/// The program itself has compiled, so a trial that does not is no fault of its author's.
fn measured(judged: Result<blank::Judgement>) -> Result<blank::Judgement> {
    match judged {
        Err(failure) if matches!(failure.code, Code::ShaderCompile | Code::ShaderLink) => {
            let words = format!("this draw cannot be measured: {}", failure.message);
            Ok((None, vec![Diagnostic::remark(Code::ShaderAdapted, words)]))
        }
        judged => judged,
    }
}

fn textures<'a>(resources: impl Iterator<Item = (&'a str, &'a Resource)>) -> Vec<(String, Rc<Texture>)> {
    let texture = |(name, resource): (&str, &Resource)| match resource {
        Resource::Texture { texture, .. } => Some((name.to_owned(), texture.clone())),
        Resource::Buffer(_) => None,
    };
    resources.filter_map(texture).collect()
}

impl Record {
    fn new(scene: &Scene, site: Site) -> Self {
        let (target, is_object, reads, writes, outputs, uniforms, blank, doubt, mesh) = Default::default();
        Self {
            site,
            target,
            is_of_set_up: scene.is_setting_up(),
            is_object,
            reads,
            writes,
            outputs,
            uniforms,
            blank,
            doubt,
            mesh,
        }
    }

    fn is_into(&self, framebuffer: &Rc<Framebuffer>) -> bool {
        self.target.as_ref().is_some_and(|target| Rc::ptr_eq(target, framebuffer))
    }

    fn reads_from(&self, framebuffer: &Framebuffer) -> bool {
        self.reads.iter().any(|(_, texture)| framebuffer.holds(texture))
    }
}

impl Check {
    pub fn tracing() -> Self {
        Self { only_traces: true, ..Self::default() }
    }

    fn background_of(&self, target: &Framebuffer) -> Option<DVec4> {
        self.backgrounds.iter().find(|(known, _)| std::ptr::eq(&**known, target)).map(|(_, color)| *color)
    }

    /// Judges the last draw by the fragments that it has left standing.
    fn note_outcome(&mut self, draw: &Draw, linked: &Linked) -> Result<()> {
        let (blank, faults) =
            measured(blank::judge_landed(&draw.afterwards(), linked, self.background_of(draw.target)))?;
        if let Some(record) = self.records.last_mut() {
            self.ledger.add_faults(draw.scene, &record.site, faults);
            record.blank = blank;
        }
        Ok(())
    }

    /// Gives the program of a draw that is to be looked at again once it is made.
    fn note_draw(&mut self, draw: &Draw, site: Site) -> Result<Option<Rc<Linked>>> {
        let (scene, options) = (draw.scene, draw.options);
        let mut record = Record { is_object: !options.covers_target(), ..Record::new(scene, site) };
        record.target = options.rasterize.then(|| options.target.clone().unwrap_or(scene.screen.clone()));
        let (warnings, mut linked) = (scene.take_warnings(), None);
        draw.each_part(|ready, _| {
            record.reads.extend(textures(ready.values.resources(&ready.linked.uniforms)));
            record.writes.extend(ready.draw_buffers.iter().flatten().map(|&attachment| usize::from(attachment)));
            record.outputs = ready.linked.outputs.iter().map(|output| output.name.clone()).collect();
            if self.only_traces {
                record.uniforms.extend(ready.values.numbers(&ready.linked.uniforms));
            } else if !self.bindings.iter().any(|(known, _)| *known == record.site) {
                self.bindings.push((record.site.clone(), bindings::list(draw, ready)));
            }
            linked = Some(ready.linked.clone());
            Ok(())
        })?;
        scene.warnings.replace(warnings);
        let is_judged = record.target.is_some() && !self.only_traces;
        if is_judged {
            let background = self.background_of(draw.target);
            let (blank, faults) = measured(blank::judge(draw, linked.as_deref(), background))?;
            self.ledger.add_faults(scene, &record.site, faults);
            (record.blank, record.doubt, record.mesh) = (blank, dark::doubt(draw, background), options.mesh.clone());
        }
        let has_landed = is_judged && record.blank.is_none();
        self.draw_count += 1;
        self.records.push(record);
        Ok(linked.filter(|linked| has_landed && blank::hides_itself(draw, linked)))
    }

    /// A clear of the whole target has a `site`.
    fn note_clear(&mut self, scene: &Scene, target: &Rc<Framebuffer>, clear: &Clear, site: Option<Site>) {
        let color = match &clear.color {
            Some(ClearColor::All(color)) => Some(color),
            Some(ClearColor::Each(colors)) => colors.first(),
            None => None,
        };
        let Some(color) = color else { return };
        self.backgrounds.retain(|(known, _)| !Rc::ptr_eq(known, target));
        self.backgrounds.push((target.clone(), *color));
        if !Rc::ptr_eq(target, &scene.screen) {
            return;
        }
        if let Some(site) = site {
            // What was read before the clear is kept, since it may have gone into a framebuffer by way of the screen.
            let wiped = self.records.iter_mut().filter(|record| record.is_into(target));
            let wiped: Vec<Site> = wiped.map(|record| (record.target = None, record.site.clone()).1).collect();
            self.wipe = (!wiped.is_empty()).then_some((site, wiped)).or(self.wipe.take());
        }
        // A script that paints with `clear` does reach the screen.
        self.ledger.is_painted |= color.truncate() != scene.settings.borrow().background.truncate();
    }
}

/// `number` with as many digits as a person wants.
fn rounded(number: f64) -> String {
    match format!("{number:.2e}").parse::<f64>() {
        Ok(short) if short != 0.0 && !(1e-4..1e7).contains(&short.abs()) => format!("{short:e}"),
        _ if number.abs() >= 100.0 => format!("{number:.0}"),
        short => short.unwrap_or(number).to_string(),
    }
}
