//! The mouse and the keyboard, as a scene sees them. In an export nothing ever changes here.

use std::collections::BTreeSet;

use glam::{DQuat, DVec2, DVec3, DVec4};

/// The keys that make no character. Any other is called by its character, in lower case.
pub const KEY_NAMES: [&str; 29] = [
    "left",
    "right",
    "up",
    "down",
    "space",
    "enter",
    "tab",
    "backspace",
    "delete",
    "insert",
    "home",
    "end",
    "page_up",
    "page_down",
    "shift",
    "ctrl",
    "alt",
    "f1",
    "f2",
    "f3",
    "f4",
    "f5",
    "f6",
    "f7",
    "f8",
    "f9",
    "f10",
    "f11",
    "f12",
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Input {
    /// In pixels, from the bottom left.
    pub mouse: DVec2,
    /// Left, middle and right.
    pub buttons: [bool; 3],
    /// Where the mouse last was with the left button down, and where that button went down.
    pub drag: DVec2,
    pub click: DVec2,
    pub clicked_this_frame: bool,
    pub keys: BTreeSet<String>,
    /// The keys that went down since the last frame.
    pub pressed: BTreeSet<String>,
    pub orbit: Orbit,
    /// The year, the month from 0, the day, and the seconds since midnight.
    pub date: Option<DVec4>,
}

impl Input {
    /// The four numbers of Shadertoy's `iMouse`: the signs of the last two tell of the button.
    pub fn drag_and_click(&self) -> DVec4 {
        let sign = |positive: bool| if positive { 1.0 } else { -1.0 };
        DVec4::new(
            self.drag.x,
            self.drag.y,
            self.click.x * sign(self.buttons[0]),
            self.click.y * sign(self.clicked_this_frame),
        )
    }

    pub fn set_key(&mut self, name: &str, down: bool) {
        if down {
            self.keys.insert(name.to_owned());
            self.pressed.insert(name.to_owned());
        } else {
            self.keys.remove(name);
        }
    }

    /// Keeps what happened at an `earlier` time that no frame has seen.
    pub fn absorb(&mut self, earlier: &Self) {
        self.pressed.extend(earlier.pressed.iter().cloned());
        self.clicked_this_frame |= earlier.clicked_this_frame;
    }

    pub fn end_frame(&mut self) {
        self.pressed.clear();
        self.clicked_this_frame = false;
    }
}

/// How far the mouse has moved the cameras from where the script puts them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Orbit {
    /// In radians: about `up`, and towards it.
    pub turn: DVec2,
    /// The logarithm of the factor on the distance.
    pub zoom: f64,
    /// Right and up, in units of the distance.
    pub pan: DVec2,
}

impl Orbit {
    /// The new eye, and the new point to look at. `up` is of unit length.
    pub fn apply(&self, eye: DVec3, look_at: DVec3, up: DVec3) -> (DVec3, DVec3) {
        const POLE_GAP: f64 = 0.01;
        let offset = DQuat::from_axis_angle(up, self.turn.x) * (eye - look_at) * self.zoom.exp();
        let right = up.cross(offset).normalize_or(DVec3::X);
        let from_pole = up.angle_between(offset.normalize_or(DVec3::Z));
        let tilt = (from_pole - self.turn.y).clamp(POLE_GAP, std::f64::consts::PI - POLE_GAP) - from_pole;
        let offset = DQuat::from_axis_angle(right, tilt) * offset;
        let look_at = look_at + right * self.pan.x * offset.length() + offset.cross(right) * self.pan.y;
        (look_at + offset, look_at)
    }
}
