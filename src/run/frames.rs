//! Which frames to draw.

use std::str::FromStr;

use crate::diagnostic::{Result, error};
use crate::scene::FrameRate;

/// A shader gets the frame's number as an `int`.
const MAX_FRAME: u64 = i32::MAX as u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Span {
    first: u64,
    /// A frame of the span itself.
    last: u64,
    step: u64,
}

/// At least one frame. They come in rising order, each once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frames(Vec<Span>);

/// What the command line says about the frames.
#[derive(Clone, Debug)]
pub enum Selection {
    Listed(Frames),
    Duration(f64),
    Unspecified,
}

impl Selection {
    pub fn frames(&self, fps: FrameRate) -> Result<Option<Frames>> {
        match self {
            Self::Listed(frames) => Ok(Some(frames.clone())),
            Self::Duration(seconds) => Frames::lasting(*seconds, fps).map(Some),
            Self::Unspecified => Ok(None),
        }
    }
}

impl Frames {
    pub fn only(frame: u64) -> Self {
        Self(vec![Span { first: frame, last: frame, step: 1 }])
    }

    pub fn lasting(seconds: f64, fps: FrameRate) -> Result<Self> {
        match fps.frames_in(seconds) {
            0 => Err(error!(Usage, "{seconds} seconds at {} frames a second make no frame", fps.per_second())),
            count if count - 1 > MAX_FRAME => {
                Err(error!(Usage, "{seconds} seconds go beyond the last possible frame, {MAX_FRAME}"))
            }
            count => Ok(Self(vec![Span { first: 0, last: count - 1, step: 1 }])),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = u64> {
        let from = |least: u64| {
            let spans = self.0.iter().filter(|span| span.last >= least);
            spans.map(|span| span.first + least.saturating_sub(span.first).next_multiple_of(span.step)).min()
        };
        std::iter::successors(from(0), move |frame| from(frame + 1))
    }

    pub fn count(&self) -> u64 {
        match self.0.windows(2).all(|pair| pair[0].last < pair[1].first) {
            true => self.0.iter().map(|span| (span.last - span.first) / span.step + 1).sum(),
            false => self.iter().count() as u64,
        }
    }

    /// The frame at `position`, counted from 0.
    pub fn get(&self, position: u64) -> Option<u64> {
        match self.0[..] {
            [Span { first, last, step }] => Some(first + position * step).filter(|frame| *frame <= last),
            _ => self.iter().nth(position as usize),
        }
    }
}

impl FromStr for Frames {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |digits: &str| match digits.trim().parse::<u64>() {
            Ok(number) if number <= MAX_FRAME => Ok(number),
            Ok(_) => Err(format!("the last possible frame is {MAX_FRAME}")),
            Err(_) => Err("write frames as 12, 0-239, 0..239, 0-239x2 or 0,10,20-30".to_owned()),
        };
        let span = |part: &str| {
            let (range, step) = part.split_once('x').unwrap_or((part, "1"));
            let (first, last) = range.split_once("..").or(range.split_once('-')).unwrap_or((range, range));
            match (number(first)?, number(last)?, number(step)?) {
                (_, _, 0) => Err("a step must be 1 or more".to_owned()),
                (first, last, _) if last < first => Err(format!("a range runs upwards: {last}-{first}")),
                (first, last, step) => Ok(Span { first, last: last - (last - first) % step, step }),
            }
        };
        let mut spans: Vec<Span> = text.split(',').map(span).collect::<Result<_, _>>()?;
        spans.sort();
        Ok(Self(spans))
    }
}

#[cfg(test)]
mod tests {
    use super::Frames;

    #[test]
    fn ranges_include_both_ends_and_each_frame_once() {
        for (text, expected) in [
            ("12", vec![12]),
            ("2-4", vec![2, 3, 4]),
            ("2..4", vec![2, 3, 4]),
            ("1-8x3", vec![1, 4, 7]),
            ("10, 0,3-4", vec![0, 3, 4, 10]),
            ("0-6x2,0-6x3", vec![0, 2, 3, 4, 6]),
        ] {
            let frames: Frames = text.parse().unwrap();
            assert_eq!(frames.iter().collect::<Vec<_>>(), expected);
            assert_eq!(frames.count(), expected.len() as u64);
            assert_eq!((0..).map_while(|position| frames.get(position)).collect::<Vec<_>>(), expected);
        }
        for wrong in ["", "-1", "5-2", "0-4x0", "1.5", "1,", "99999999999"] {
            assert!(wrong.parse::<Frames>().is_err(), "{wrong}");
        }
    }
}
