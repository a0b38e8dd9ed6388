//! Enums that scripts name by words.

use crate::diagnostic::{Result, error};

pub trait Word: Copy + PartialEq + 'static {
    const WORDS: &'static [(&'static str, Self)];

    fn word(self) -> &'static str {
        Self::WORDS.iter().find(|(_, value)| *value == self).map_or("", |(word, _)| word)
    }

    fn from_word(word: &str) -> Option<Self> {
        Self::WORDS.iter().find(|(known, _)| *known == word).map(|(_, value)| *value)
    }

    /// Reads `word` as the value of `option`.
    fn parse(word: &str, option: &str) -> Result<Self> {
        Self::from_word(word).ok_or_else(|| {
            let known = Self::WORDS.iter().map(|(known, _)| known);
            error!(BadValue, "`{word}` is not a choice for `{option}`").choices(word, "choices", known)
        })
    }
}

/// Declares an enum and its words. A variant may have a number, such as its OpenGL constant.
macro_rules! words {
    ($(#[$doc:meta])* $name:ident { $($variant:ident $word:literal $(= $number:expr)?),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[repr(u32)]
        pub enum $name {
            $($variant $(= $number)?),*
        }

        impl $crate::words::Word for $name {
            const WORDS: &'static [(&'static str, Self)] = &[$(($word, Self::$variant)),*];
        }
    };
}

pub(crate) use words;
