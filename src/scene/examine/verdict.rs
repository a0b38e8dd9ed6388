//! Which of the draws that show nothing are mistakes. A draw is judged beside the others of its frame, and a line of
//! the script that shows in any frame is cleared.

use std::rc::Rc;

use super::blank::NEVER_CLEARED;
use super::{Check, Record, Site};
use crate::diagnostic::{Code, Diagnostic, counted, warning};
use crate::scene::{Framebuffer, Scene};

#[derive(Default)]
pub struct Ledger {
    /// Whether a `clear` of the script's has given the screen another colour.
    pub is_painted: bool,
    has_reached_screen: bool,
    unreached: Option<Diagnostic>,
    faults: Vec<(Site, Diagnostic)>,
    suspects: Vec<(Site, Diagnostic)>,
    cleared: Vec<Site>,
    /// They count if no frame has had more than one colour.
    doubts: Vec<(Site, Diagnostic)>,
    has_had_colors: bool,
}

fn in_frame(scene: &Scene, finding: Diagnostic) -> Diagnostic {
    scene
        .frame
        .get()
        .filter(|frame| *frame > 0)
        .into_iter()
        .fold(finding, |finding, frame| finding.note(format!("in frame {frame}")))
}

/// Each line is told once of each kind of thing.
fn enter(findings: &mut Vec<(Site, Diagnostic)>, site: &Site, finding: Diagnostic) {
    let gist =
        |finding: &Diagnostic| (finding.code, finding.message.replace(|letter: char| letter.is_ascii_digit(), ""));
    if !findings.iter().any(|(known, old)| known == site && gist(old) == gist(&finding)) {
        findings.push((site.clone(), site.mark(finding)));
    }
}

impl Ledger {
    pub fn add_faults(&mut self, scene: &Scene, site: &Site, faults: Vec<Diagnostic>) {
        faults.into_iter().for_each(|fault| enter(&mut self.faults, site, in_frame(scene, fault)));
    }
}

impl Check {
    /// `is_flat` tells that the frame has come out in one colour.
    pub fn end_frame(&mut self, scene: &Scene, is_flat: bool) {
        let reaches_screen = self.records.iter().any(|record| record.is_into(&scene.screen));
        self.ledger.has_reached_screen |=
            reaches_screen || (self.ledger.is_painted && self.records.is_empty()) || !is_flat;
        if !reaches_screen && self.ledger.unreached.is_none() {
            self.ledger.unreached = Some(self.unreached());
        }
        let mut found: Vec<(&Record, Diagnostic)> = Vec::new();
        for (index, record) in self.records.iter().enumerate() {
            let Some(target) = &record.target else { continue };
            let Some(blank) = &record.blank else {
                self.ledger
                    .cleared
                    .extend(Some(&record.site).filter(|site| !self.ledger.cleared.contains(site)).cloned());
                continue;
            };
            let follows =
                found.iter().any(|(cause, _)| cause.target.as_ref().is_some_and(|source| record.reads_from(source)));
            if self.is_mistake(scene, index, blank, is_flat) && !(follows && blank.code == Code::AllBlack) {
                let into = (!Rc::ptr_eq(target, &scene.screen)).then(|| format!("it draws into {}", target.describe()));
                found.push((record, into.into_iter().fold(blank.clone(), Diagnostic::note)));
            }
        }
        if is_flat && found.is_empty() {
            self.reason_for_flatness(scene)
                .into_iter()
                .for_each(|(site, reason)| enter(&mut self.ledger.doubts, &site, reason));
        }
        self.ledger.has_had_colors |= !is_flat;
        for (record, finding) in found {
            if !self.ledger.suspects.iter().any(|(site, _)| *site == record.site) {
                enter(&mut self.ledger.suspects, &record.site, in_frame(scene, finding));
            }
        }
        for (site, finding) in self.unwritten_attachments() {
            enter(&mut self.ledger.faults, &site, finding);
        }
        // What the set-up drew may be what a later frame shows.
        self.records.retain(|record| record.is_of_set_up);
    }

    fn reason_for_flatness(&self, scene: &Scene) -> Option<(Site, Diagnostic)> {
        let showing: Vec<&Record> =
            self.records.iter().filter(|record| record.is_into(&scene.screen) && record.blank.is_none()).collect();
        let (last, objects) = (showing.last()?, showing.iter().filter(|record| record.is_object).count());
        let covers = (objects > 0 && !last.is_object).then(|| {
            warning!(
                AllHidden,
                "this draw covers the screen in one colour, over the {} before it",
                counted(objects, "object")
            )
            .hint("a draw with no mesh has no depth test: draw a background first")
        });
        Some((last.site.clone(), last.doubt.clone().or(covers)?))
    }

    fn is_mistake(&self, scene: &Scene, index: usize, blank: &Diagnostic, is_flat: bool) -> bool {
        let (record, Some(target)) = (&self.records[index], &self.records[index].target) else { return false };
        let showing = || self.records.iter().filter(|other| other.is_into(target) && other.blank.is_none());
        // A backdrop or a label is no sign that the objects are where they should be.
        let company = showing().filter(|other| other.is_object || !record.is_object).count();
        let is_last = !self.records[index + 1..].iter().any(|later| later.is_into(target));
        let shows_same_mesh = |other: &Record| {
            other.blank.is_none()
                && other.mesh.as_ref().zip(record.mesh.as_ref()).is_some_and(|(a, b)| Rc::ptr_eq(a, b))
                || other.blank.is_none() && other.site.place == record.site.place
        };
        match blank.code {
            // In a framebuffer, black is data like any other.
            Code::AllBlack if !Rc::ptr_eq(target, &scene.screen) => is_flat && company == 0 && self.is_read(target),
            Code::AllBlack => company == 0 || (is_flat && is_last && !record.is_object),
            Code::NotANumber => true,
            // The faces of one side are drawn in one pass, and a flat mesh has none for the other.
            Code::AllCulled if self.records.iter().any(shows_same_mesh) => false,
            Code::OutsideView | Code::NothingDrawn => company == 0,
            _ => company < 2,
        }
    }

    fn is_read(&self, framebuffer: &Framebuffer) -> bool {
        self.records.iter().any(|record| record.reads_from(framebuffer))
    }

    fn unreached(&self) -> Diagnostic {
        let unshown = |record: &&Record| record.target.as_ref().is_some_and(|target| !self.is_read(target));
        let last = self.records.iter().rfind(unshown).or(self.records.iter().rfind(|record| record.target.is_some()));
        let nothing = warning!(NothingDrawn, "no draw reaches the screen");
        match (&self.wipe, last.and_then(|last| Some((&last.site, last.target.as_ref()?)))) {
            (Some((clear, wiped)), _) if clear.place.is_some() => clear.mark(
                warning!(NothingDrawn, "this `clear` wipes {} off the screen, and none follows", counted(wiped.len(), "draw"))
                    .about("clear")
                    .hint("clear first; the screen is cleared to `background` before each frame anyway"),
            ),
            (_, Some((site, target))) => site.mark(
                warning!(NothingDrawn, "no draw reaches the screen: {} is drawn to, but never shown", target.describe())
                    .about("target")
                    .hint("leave `target` out to draw to the screen, or hand the framebuffer to a later draw in its `uniforms`"),
            ),
            (Some((_, wiped)), _) => wiped[0].mark(
                nothing.note("the set-up draws to it, but it is cleared before `render.frame`, which draws nothing")
                    .hint("move the draw into `render.frame`"),
            ),
            _ => match self.records.last() {
                Some(record) => record.site.mark(nothing.note("this only computes or captures")),
                None => nothing.hint("call `render.draw { mesh = ... }` in `render.frame`"),
            },
        }
    }

    /// Colour attachments that a draw reads, though none of the draws into their framebuffer has an output for them.
    fn unwritten_attachments(&self) -> Vec<(Site, Diagnostic)> {
        let mut found = Vec::new();
        for (record, target) in self.records.iter().filter_map(|record| Some((record, record.target.as_ref()?))) {
            let is_written =
                |index| self.records.iter().any(|other| other.is_into(target) && other.writes.contains(&index));
            let mut unwritten =
                (0..target.colors.len()).filter(|&index| !record.writes.contains(&index) && !is_written(index));
            let is_read = |index: usize| {
                self.records
                    .iter()
                    .flat_map(|other| &other.reads)
                    .any(|(_, read)| Rc::ptr_eq(read, &target.colors[index].texture))
            };
            let is_meant =
                |index: &usize| is_read(*index) || (target.colors[*index].name.is_some() && !record.outputs.is_empty());
            if let Some(name) = unwritten.find(is_meant).map(|index| target.attachment_name(index)) {
                let finding =
                    warning!(OutputUnwritten, "no output goes to the attachment `{name}` of {}", target.describe());
                let finding = finding.choices(
                    &name,
                    "outputs",
                    record.outputs.iter().map(|name| name.trim_start_matches("render_")),
                );
                found.push((
                    record.site.clone(),
                    finding.hint(format!("declare `out vec4 {name};` in the fragment stage, and write it")),
                ));
            }
        }
        found
    }

    /// All that is wrong with the frames so far. One with no place is about the script as a whole.
    pub fn findings(&self) -> Vec<Diagnostic> {
        let Ledger { faults, suspects, cleared, unreached, has_reached_screen, .. } = &self.ledger;
        let is_explained = |site: &Site, finding: &Diagnostic| {
            let is_excusable =
                finding.code != Code::NotANumber && !finding.subjects.iter().any(|word| word == NEVER_CLEARED);
            cleared.contains(site) && is_excusable || faults.iter().any(|(known, _)| known == site)
        };
        let suspects = suspects.iter().filter(|(site, finding)| !is_explained(site, finding));
        let all = faults
            .iter()
            .chain(suspects)
            .chain(self.ledger.doubts.iter().filter(|_| faults.is_empty() && !self.ledger.has_had_colors))
            .map(|(_, finding)| finding);
        all.chain(unreached.iter().filter(|_| !has_reached_screen)).cloned().collect()
    }

    /// The draw at which this frame parts from the same frame of an `other` run, and how.
    pub fn first_difference(&self, other: &Self, finding: Diagnostic) -> Diagnostic {
        let of_frame = |check: &'_ Self| {
            check.records.iter().position(|record| !record.is_of_set_up).unwrap_or(check.records.len())
        };
        let (ours, theirs) = (&self.records[of_frame(self)..], &other.records[of_frame(other)..]);
        for (index, (record, twin)) in ours.iter().zip(theirs).enumerate() {
            if let Some(((name, _), _)) = record.uniforms.iter().zip(&twin.uniforms).find(|(own, other)| own != other) {
                let name = name.trim_start_matches("render_");
                return record.site.mark(finding.note(format!("this draw's `{name}` has another value then")));
            }
            let is_stale = |target: &&Rc<Framebuffer>| {
                record.reads_from(target) && !ours[..index].iter().any(|earlier| earlier.is_into(target))
            };
            if let Some(stale) = ours[index..].iter().filter_map(|later| later.target.as_ref()).find(is_stale) {
                return record
                    .site
                    .mark(finding.note(format!("this draw reads what an earlier frame left in {}", stale.describe())));
            }
        }
        ours.first().map_or(finding.clone(), |record| record.site.mark(finding))
    }
}
