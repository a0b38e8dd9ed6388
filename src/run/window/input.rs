//! The window system's events as a scene's input.

use std::collections::HashMap;

use glam::DVec2;
use winit::event::{KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{Key, NamedKey, PhysicalKey};

use crate::scene::{Input, KEY_NAMES};

/// Radians for a drag across the window's height.
const TURN_SPEED: f64 = 4.0;
/// About the height of the default view, in units of the camera's distance, so that the scene follows the mouse.
const PAN_SPEED: f64 = 0.83;
const ZOOM_PER_NOTCH: f64 = 0.1;
const PIXELS_PER_NOTCH: f64 = 40.0;

/// Applies an event of the mouse to `input`. `height` is the picture's.
pub fn apply_mouse(event: &WindowEvent, input: &mut Input, height: f64) {
    match event {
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
            let buttons = [MouseButton::Left, MouseButton::Middle, MouseButton::Right];
            let Some(index) = buttons.iter().position(|known| known == button) else { return };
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
}

/// A key comes up under the name that it went down with, whatever Shift has done meanwhile.
#[derive(Default)]
pub struct HeldKeys(HashMap<PhysicalKey, String>);

impl HeldKeys {
    /// The name of a key that goes down, repeats, or comes up after it was seen to go down.
    pub fn name(&mut self, event: &KeyEvent) -> Option<String> {
        match event.state.is_pressed() {
            true if event.repeat => self.0.get(&event.physical_key).cloned(),
            true => name_of(&event.logical_key).inspect(|name| drop(self.0.insert(event.physical_key, name.clone()))),
            false => self.0.remove(&event.physical_key),
        }
    }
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
