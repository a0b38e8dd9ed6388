//! The window system's events as a scene's input.

use std::collections::HashMap;

use chrono::{Datelike, Timelike};
use glam::{DVec2, DVec4};
use winit::event::{KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{Key, NamedKey, PhysicalKey};

use crate::scene::{Input, KEY_NAMES};

/// Radians for a drag across the window's height.
const TURN_SPEED: f64 = 4.0;
/// About the height of the default view, in units of the camera's distance, so that the scene follows the mouse.
const PAN_SPEED: f64 = 0.83;
const ZOOM_PER_NOTCH: f64 = 0.1;
const PIXELS_PER_NOTCH: f64 = 40.0;

#[derive(Default)]
pub struct Listener {
    /// A key comes up under the name that it went down with, whatever Shift has done meanwhile.
    held: HashMap<PhysicalKey, String>,
}

impl Listener {
    /// Applies `event` to `input`. Gives a key that went down or came up.
    pub fn apply(&mut self, event: &WindowEvent, input: &mut Input, height: f64) -> Option<(String, bool)> {
        match event {
            WindowEvent::KeyboardInput { event, is_synthetic, .. }
                if !(event.repeat || (*is_synthetic && event.state.is_pressed())) =>
            {
                return self.key(event, input);
            }
            WindowEvent::CursorMoved { position, .. } => {
                let mouse = DVec2::new(position.x, height - 1.0 - position.y);
                let moved = (mouse - std::mem::replace(&mut input.mouse, mouse)) / height;
                match input.buttons {
                    [true, _, _] => (input.orbit.turn, input.drag) = (input.orbit.turn - moved * TURN_SPEED, mouse),
                    [_, true, _] | [_, _, true] => input.orbit.pan -= moved * PAN_SPEED,
                    _ => {}
                }
            }
            WindowEvent::MouseInput { button, state, .. } => {
                let index = [MouseButton::Left, MouseButton::Middle, MouseButton::Right]
                    .iter()
                    .position(|known| known == button)?;
                input.buttons[index] = state.is_pressed();
                if index == 0 && state.is_pressed() {
                    (input.click, input.drag, input.clicked_this_frame) = (input.mouse, input.mouse, true);
                }
            }
            WindowEvent::MouseWheel { delta, .. } => {
                let notches = match delta {
                    MouseScrollDelta::LineDelta(_, lines) => f64::from(*lines),
                    MouseScrollDelta::PixelDelta(pixels) => pixels.y / PIXELS_PER_NOTCH,
                };
                input.orbit.zoom = (input.orbit.zoom - notches * ZOOM_PER_NOTCH).clamp(-10.0, 10.0);
            }
            _ => {}
        }
        None
    }

    fn key(&mut self, event: &KeyEvent, input: &mut Input) -> Option<(String, bool)> {
        if !event.state.is_pressed() {
            let name = self.held.remove(&event.physical_key)?;
            input.keys.remove(&name);
            return Some((name, false));
        }
        let name = name_of(&event.logical_key)?;
        self.held.insert(event.physical_key, name.clone());
        input.keys.insert(name.clone());
        input.pressed.insert(name.clone());
        Some((name, true))
    }
}

/// The local date and time, as Shadertoy's `iDate` has them.
pub fn date() -> DVec4 {
    let now = chrono::Local::now();
    let seconds = f64::from(now.num_seconds_from_midnight()) + f64::from(now.nanosecond()) / 1e9;
    DVec4::new(now.year().into(), now.month0().into(), now.day().into(), seconds)
}

fn name_of(key: &Key) -> Option<String> {
    match key {
        Key::Character(text) => Some(text.to_lowercase()),
        Key::Named(NamedKey::Control) => Some("ctrl".to_owned()),
        Key::Named(named) => {
            // winit's names are those of the web's standard, such as `ArrowLeft` and `PageUp`.
            let standard = format!("{named:?}").to_lowercase().replace("arrow", "");
            KEY_NAMES.iter().find(|name| name.replace('_', "") == standard).map(|name| (*name).to_owned())
        }
        _ => None,
    }
}
