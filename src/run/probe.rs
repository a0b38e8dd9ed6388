//! `render probe`: the story of one pixel, for people and for programs.

use std::fmt::Write;

use serde_json::{Value, json};

use super::Setting;
use super::session::Session;
use super::{Frames, Request, Selection};
use crate::diagnostic::{Place, Result, counted, error};
use crate::glsl::trial::{Logged, Number};
use crate::gpu::{Class, Format};
use crate::scene::examine::{Event, Examination, Fragment, Probe, Step};

/// `pixel` counts from the top left.
pub fn run(request: &Request, selection: &Selection, pixel: [u32; 2], attachment: &str) -> Result<()> {
    let gpu = request.open_gpu()?;
    let setting = Setting { examination: Some(Examination::Probe(Probe::new(pixel, attachment))), ..request.setting() };
    let mut session = Session::start(request, &gpu, &request.new_files(), setting)?;
    let frames = selection.frames(session.scene.settings().fps)?.unwrap_or(Frames::only(0));
    let (Some(frame), 1) = (frames.get(0), frames.count()) else {
        return Err(
            error!(Usage, "a probe looks at one frame, not at {}", frames.count()).hint("give one, as in `-f 12`")
        );
    };
    session.run_up_to(frame)?;
    session.draw(frame).map_err(|failure| failure.in_frame(frame))?;
    let story = Story::take_from(&session)?;
    let text = if request.reporter.wants_json() { format!("{}\n", story.as_json()) } else { story.as_text() };
    request.reporter.output(text.as_bytes());
    Ok(())
}

pub struct Story {
    probe: Probe,
    attachment: String,
    format: Format,
    frame: u64,
    frag_coord: [f64; 2],
    value: [f64; 4],
}

impl Story {
    /// Ends the probe of a session whose frame is drawn.
    pub fn take_from(session: &Session) -> Result<Self> {
        let Some(Examination::Probe(probe)) = session.scene.examine(None) else {
            return Err(error!(Usage, "no pixel is being probed"));
        };
        let plane = session.scene.plane(&probe.attachment)?;
        let ([x, y], [width, height]) = (probe.pixel, plane.size);
        if x >= width || y >= height {
            return Err(error!(
                Usage,
                "there is no pixel {x},{y}: `{}` has 0,0 to {},{}",
                plane.name,
                width - 1,
                height - 1
            ));
        }
        let (pixel, frame) = ([x, height - 1 - y], session.drawn().unwrap_or(0));
        let (value, frag_coord) = (plane.read(pixel)?, plane.texel_of(pixel).map(|index| f64::from(index) + 0.5));
        Ok(Self { probe, attachment: plane.name, format: plane.format, frame, frag_coord, value })
    }

    fn color(&self, values: &[f64; 4]) -> String {
        let list = |write: &dyn Fn(f64) -> String| {
            let words: Vec<String> = values[..if self.format.is_color() { self.format.channels } else { 1 }]
                .iter()
                .copied()
                .map(write)
                .collect();
            if words.len() > 1 { format!("({})", words.join(", ")) } else { words.concat() }
        };
        match self.format.class {
            _ if self.format.is_integer() => list(&|value| value.to_string()),
            Class::Unorm if !self.format.has_more_than_8_bits() => {
                format!(
                    "{}, or {} of 255",
                    list(&|value| ((value * 1e3).round() / 1e3).to_string()),
                    list(&|value| format!("{:.0}", value * 255.0))
                )
            }
            _ => list(&|value| Number::Float(value as f32).to_string()),
        }
    }

    pub fn as_text(&self) -> String {
        let (Self { attachment, frame, frag_coord: [left, up], .. }, [x, y]) = (self, self.probe.pixel);
        let mut text =
            format!("pixel {x},{y} of {attachment} in frame {frame}, where gl_FragCoord.xy is ({left}, {up})\n");
        for step in &self.probe.steps {
            let place = step
                .site
                .place
                .as_ref()
                .map(|place| format!(" at {place}{}", if step.is_of_set_up { ", in the set-up" } else { "" }));
            let rows = match &step.event {
                Event::Clear => {
                    let _ = writeln!(text, "\nclear{} to {}", place.unwrap_or_default(), self.color(&step.after));
                    continue;
                }
                Event::Draw { fragments, stopped_by, is_blended, depth, fragment } => {
                    let _ = writeln!(
                        text,
                        "\ndraw{}: {}",
                        place.unwrap_or_default(),
                        fate(*stopped_by, fragment.as_deref())
                    );
                    let mut rows = fragment_rows(*fragments, stopped_by.is_none(), fragment.as_deref(), *depth);
                    if let Some(before) = step.before.filter(|before| stopped_by.is_none() || *before != step.after) {
                        let blended = if *is_blended { ", blended" } else { "" };
                        rows.extend([("before", self.color(&before)), ("after", self.color(&step.after) + blended)]);
                    }
                    rows
                }
            };
            let notes = step.site.notes.iter().map(|note| ("", note.clone()));
            notes
                .chain(rows)
                .for_each(|(label, words)| _ = writeln!(text, "  {label:<7}{}", words.replace('\n', "\n         ")));
        }
        if self.probe.steps.iter().all(|step| matches!(step.event, Event::Clear)) {
            text += "\nno draw covers it\n";
        }
        text + &format!("\nresult: {}\n", self.color(&self.value))
    }

    fn as_json(&self) -> Value {
        let steps: Vec<Value> = self.probe.steps.iter().map(step_as_json).collect();
        json!({
            "pixel": self.probe.pixel, "frag_coord": self.frag_coord, "attachment": self.attachment, "frame": self.frame,
            "steps": steps, "value": self.value.map(number_as_json),
        })
    }
}

fn fate(stopped_by: Option<&str>, fragment: Option<&Fragment>) -> String {
    match (stopped_by, fragment.and_then(|fragment| fragment.discarded_at.as_ref())) {
        (None, _) => "passed".to_owned(),
        (Some("culling"), _) => "stopped: its face is culled".to_owned(),
        (Some("discard"), Some(place)) => format!("stopped by the `discard` at {place}"),
        (Some("discard"), None) => "stopped by a `discard`".to_owned(),
        (Some(test), _) => format!("stopped by the {test} test"),
    }
}

fn fragment_rows(
    count: u64,
    has_passed: bool,
    fragment: Option<&Fragment>,
    held: Option<f64>,
) -> Vec<(&'static str, String)> {
    let Some(fragment) = fragment else {
        return vec![("", "it has samples of the pixel, but not its centre".to_owned())];
    };
    let which = if has_passed { "the last to pass" } else { "the nearest" };
    let mut rows = Vec::from_iter(
        (count > 1).then(|| ("", format!("of its {} here, this is {which}", counted(count, "fragment")))),
    );
    let named = |label| move |(name, value): &(String, Logged)| (label, format!("{name} = {value}"));
    rows.extend(fragment.inputs.iter().map(named("in")));
    rows.extend(fragment.prints.iter().map(|(_, line)| ("printf", line.clone())));
    rows.extend(fragment.is_cut.then(|| ("", "the shader prints more than is shown here".to_owned())));
    rows.extend(fragment.outputs.iter().map(named("out")));
    let held = held.map(|held| format!(", where the target held {held:.6}")).unwrap_or_default();
    rows.extend(fragment.depth.iter().map(|depth| ("depth", format!("{depth}{held}"))));
    rows
}

/// JSON has no NaN and no infinity, so those are strings.
fn number_as_json(number: f64) -> Value {
    if number.is_finite() { json!(number) } else { json!(number.to_string()) }
}

fn logged_as_json(value: &Logged) -> Value {
    let one = |number: &Number| match *number {
        Number::Bool(truth) => json!(truth),
        Number::Float(number) => number_as_json(number.into()),
        whole => json!(whole.value() as i64),
    };
    match &value.numbers[..] {
        [only] => one(only),
        all => all.iter().map(one).collect(),
    }
}

fn step_as_json(step: &Step) -> Value {
    let at = |place: Option<&Place>| json!({ "file": place.map(|place| &place.file), "line": place.map(|place| place.line) });
    let mut all = at(step.site.place.as_ref());
    (all["kind"], all["after"]) = (json!("clear"), json!(step.after.map(number_as_json)));
    let Event::Draw { fragments, stopped_by, depth, fragment, .. } = &step.event else { return all };
    (all["kind"], all["before"]) = (json!("draw"), json!(step.before.map(|before| before.map(number_as_json))));
    (all["fragments"], all["stopped_by"], all["target_depth"]) = (json!(fragments), json!(stopped_by), json!(depth));
    let Some(fragment) = fragment else { return all };
    let named = |values: &[(String, Logged)]| {
        values.iter().map(|(name, value)| (name.clone(), logged_as_json(value))).collect()
    };
    (all["inputs"], all["outputs"]) = (Value::Object(named(&fragment.inputs)), Value::Object(named(&fragment.outputs)));
    all["depth"] = fragment.depth.as_ref().map_or(Value::Null, logged_as_json);
    let print = |(place, line): &(Option<Place>, String)| {
        let mut print = at(place.as_ref());
        print["text"] = json!(line);
        print
    };
    all["prints"] = fragment.prints.iter().map(print).collect();
    all
}
