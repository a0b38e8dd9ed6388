//! A control for each param, and for each uniform that nothing sets.

use egui::ecolor::{Hsva, Rgba};
use egui::{Align, Button, ComboBox, DragValue, Label, Layout, RichText, Slider, SliderClamping, TextEdit, Ui, vec2};

use crate::run::live::Live;
use crate::scene::{Knob, KnobKind, Scale, parse_color};

const NAME_WIDTH: f32 = 72.0;
const RESET_WIDTH: f32 = 22.0;
const NUMBER_WIDTH: f32 = 46.0;

/// Gives what is to be announced.
pub fn show(ui: &mut Ui, live: &mut Live) -> Option<String> {
    let knobs = live.shown.outline.as_ref().map_or(&[][..], |outline| &outline.knobs);
    if knobs.is_empty() {
        ui.weak("A render.param gets a control here, and so does a uniform that nothing sets.");
        return None;
    }
    let width = ui.available_width() - NAME_WIDTH - RESET_WIDTH - 2.0 * ui.spacing().item_spacing.x;
    for knob in knobs {
        let own = live.tweaks.get(&knob.name).map(str::to_owned);
        ui.push_id(&knob.name, |ui| {
            ui.horizontal(|ui| {
                name(ui, knob);
                let room = vec2(width, ui.spacing().interact_size.y);
                let changed = ui.allocate_ui_with_layout(room, Layout::left_to_right(Align::Min), |ui| {
                    ui.set_min_size(room);
                    control(ui, knob, own.as_deref().unwrap_or(&knob.default))
                });
                let reset = ui.add_visible(own.is_some(), Button::new("×").small());
                if changed.inner.is_some() || reset.on_hover_text(format!("Back to {}", knob.default)).clicked() {
                    live.tweaks.set(&knob.name, changed.inner);
                }
            })
        });
    }
    ui.button(RichText::new("Copy as --set options").monospace()).clicked().then(|| {
        let options = live.tweaks.as_options(knobs);
        // There may be no clipboard, as over a forwarded display.
        live.request().reporter.status(&options);
        ui.ctx().copy_text(options.clone());
        format!("copied {options}")
    })
}

fn name(ui: &mut Ui, knob: &Knob) {
    let room = vec2(NAME_WIDTH, ui.spacing().interact_size.y);
    ui.allocate_ui_with_layout(room, Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_size(room);
        let (text, kind) = match knob.is_param {
            true => (RichText::new(&knob.name), "A param"),
            false => (RichText::new(&knob.name).italics(), "A uniform that nothing sets"),
        };
        ui.add(Label::new(text).truncate()).on_hover_text(kind);
    });
}

/// Gives the new value, if there is one.
fn control(ui: &mut Ui, knob: &Knob, value: &str) -> Option<String> {
    match &knob.kind {
        KnobKind::Switch => {
            let mut is_on = matches!(value, "true" | "1");
            ui.checkbox(&mut is_on, "").changed().then(|| is_on.to_string())
        }
        KnobKind::Text => {
            // Half a word is no value, so the draft waits for the end of the typing.
            let id = ui.scope_id().with("draft");
            let mut draft = ui.data_mut(|data| data.remove_temp::<String>(id)).unwrap_or_else(|| value.to_owned());
            let field = ui.add(TextEdit::singleline(&mut draft).desired_width(f32::INFINITY));
            if field.has_focus() {
                ui.data_mut(|data| data.insert_temp(id, draft.clone()));
            }
            (field.lost_focus() && draft != value).then_some(draft)
        }
        KnobKind::Choice(choices) => {
            let list = ComboBox::from_id_salt("choice").selected_text(value).width(ui.available_width()).truncate();
            let pick = |ui: &mut Ui| {
                let clicked = choices
                    .iter()
                    .map(|choice| ui.selectable_label(choice == value, choice).clicked().then_some(choice));
                clicked.fold(None, Option::or).cloned()
            };
            list.show_ui(ui, pick).inner.flatten()
        }
        KnobKind::Color => color(ui, numbers_in(value, &knob.default)).map(|numbers| written(&numbers)),
        KnobKind::Numbers(scale) => {
            let mut numbers = numbers_in(value, &knob.default);
            let changed = match &mut numbers[..] {
                [number] => slider(ui, number, knob.default.parse().unwrap_or(0.0), scale),
                several => fields(ui, several, scale),
            };
            changed.then(|| written(&numbers))
        }
    }
}

/// As many as the `default` has.
fn numbers_in(text: &str, default: &str) -> Vec<f64> {
    let parse = |text: &str| text.split(',').map(|word| word.trim().parse().unwrap_or(0.0)).collect::<Vec<f64>>();
    let given = parse_color(text).map_or_else(|| parse(text), |color| color.rgba().to_array().into());
    parse(default).iter().enumerate().map(|(index, own)| *given.get(index).unwrap_or(own)).collect()
}

fn written(numbers: &[f64]) -> String {
    numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(",")
}

/// Without a range, the slider spans what is likely, and the field beside it takes any number.
fn slider(ui: &mut Ui, number: &mut f64, default: f64, scale: &Scale) -> bool {
    let reach =
        if scale.is_whole { 10.0_f64 } else { 1.0 }.max(if default.abs() < 1.0 { 0.0 } else { 2.0 * default.abs() });
    let low =
        scale.min.unwrap_or(if default < 0.0 { -reach } else { 0.0 }.min(scale.max.map_or(0.0, |max| max - reach)));
    let high = scale.max.unwrap_or(reach.max(low + reach));
    ui.spacing_mut().slider_width = ui.available_width() - NUMBER_WIDTH - ui.spacing().item_spacing.x;
    let step = scale.step.or(scale.is_whole.then_some(1.0)).unwrap_or(0.0);
    let mut slid = *number;
    let slider = Slider::new(&mut slid, low..=high).clamping(SliderClamping::Edits).step_by(step).show_value(false);
    let is_slid = ui.add(slider).changed();
    if is_slid {
        // Steps of 0.1 add up to 0.30000000000000004.
        *number = format!("{slid:.10e}").parse().unwrap_or(slid).clamp(low.min(high), high.max(low));
    }
    field(ui, number, scale, (high - low) / 200.0, NUMBER_WIDTH) || is_slid
}

fn fields(ui: &mut Ui, numbers: &mut [f64], scale: &Scale) -> bool {
    let speed =
        scale.min.zip(scale.max).map_or(if scale.is_whole { 0.1 } else { 0.01 }, |(min, max)| (max - min) / 200.0);
    let in_row =
        if numbers.len().is_multiple_of(3) && !numbers.len().is_multiple_of(4) { 3 } else { numbers.len().min(4) };
    ui.spacing_mut().item_spacing.x = 2.0;
    let width = (ui.available_width() + 2.0) / in_row as f32 - 2.0;
    let mut changed = false;
    ui.vertical(|ui| {
        for row in numbers.chunks_mut(in_row) {
            ui.horizontal(|ui| row.iter_mut().for_each(|number| changed |= field(ui, number, scale, speed, width)));
        }
    });
    changed
}

fn field(ui: &mut Ui, number: &mut f64, scale: &Scale, speed: f64, width: f32) -> bool {
    let range = scale.min.unwrap_or(f64::NEG_INFINITY)..=scale.max.unwrap_or(f64::INFINITY);
    ui.spacing_mut().button_padding.x = 1.0;
    let field =
        DragValue::new(number).range(range).clamp_existing_to_range(false).speed(speed).update_while_editing(false);
    let field = field.custom_formatter(|number, _| short(number)).max_decimals_opt(scale.is_whole.then_some(0));
    let changed = ui.add_sized([width, ui.spacing().interact_size.y], field).changed();
    if changed && scale.is_whole {
        *number = number.round();
    }
    changed && number.is_finite()
}

/// In the room that a field has.
fn short(number: f64) -> String {
    let decimals = 3_usize.saturating_sub(number.abs().max(1.0).log10() as usize);
    match format!("{number:.decimals$}").parse::<f64>() {
        Ok(rounded) if (rounded != 0.0 || number == 0.0) && rounded.abs() < 1e5 => rounded.to_string(),
        _ => format!("{number:.0e}"),
    }
}

/// The numbers are what the screen shows, so egui's linear colours are kept out of them.
fn color(ui: &mut Ui, mut numbers: Vec<f64>) -> Option<Vec<f64>> {
    use egui::color_picker::{Alpha, color_edit_button_hsva};
    use egui::ecolor::{gamma_from_linear, linear_from_gamma};
    let channel = |index: usize| numbers.get(index).map_or(1.0, |number| number.clamp(0.0, 1.0) as f32);
    let linear = [0, 1, 2].map(|index| linear_from_gamma(channel(index)));
    // Black and grey have no hue, which the picker must not lose on the way through them.
    let id = ui.scope_id().with("color");
    let last = ui.data(|data| data.get_temp::<(Vec<f64>, Hsva)>(id)).filter(|(last, _)| *last == numbers);
    let mut picked = last.map_or(Hsva { a: channel(3), ..Hsva::from_rgb(linear) }, |(_, picked)| picked);
    ui.spacing_mut().interact_size.x = 20.0;
    ui.spacing_mut().item_spacing.x = 2.0;
    let alpha = if numbers.len() > 3 { Alpha::OnlyBlend } else { Alpha::Opaque };
    let is_picked = color_edit_button_hsva(ui, &mut picked, alpha).changed();
    if is_picked {
        let [red, green, blue, _] = Rgba::from(Hsva { a: 1.0, ..picked }).to_array().map(gamma_from_linear);
        let rounded = [red, green, blue, picked.a].map(|channel| (f64::from(channel) * 1000.0).round() / 1000.0);
        numbers = rounded[..numbers.len().min(4)].to_vec();
        ui.data_mut(|data| data.insert_temp(id, (numbers.clone(), picked)));
    }
    (fields(ui, &mut numbers, &Scale::default()) || is_picked).then_some(numbers)
}
