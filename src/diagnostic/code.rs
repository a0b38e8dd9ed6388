//! The stable codes of diagnostics, and the exit status that each leads to.

macro_rules! codes {
    ($($variant:ident = $name:literal, $status:literal;)*) => {
        /// What kind of thing went wrong. The names are public, and listed in `docs/diagnostics.md`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $($variant),*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Code::$variant => $name),*
                }
            }

            /// The status that the process ends with when this code is an error.
            pub fn exit_status(self) -> u8 {
                match self {
                    $(Code::$variant => $status),*
                }
            }
        }
    };
}

codes! {
    Usage = "usage", 2;
    SetUnknown = "set-unknown", 2;
    SetValue = "set-value", 2;
    OutputIsInput = "output-is-input", 2;
    NoOpenGl = "no-opengl", 3;
    NoDevice = "no-device", 3;
    NoDisplay = "no-display", 3;
    DriverLacks = "driver-lacks", 3;
    OutputFailed = "output-failed", 3;
    WatchFailed = "watch-failed", 3;
    LuaSyntax = "lua-syntax", 1;
    LuaRuntime = "lua-runtime", 1;
    ScriptStuck = "script-stuck", 1;
    NotTrusted = "not-trusted", 1;
    FixedSeed = "fixed-seed", 1;
    UnknownOption = "unknown-option", 1;
    BadValue = "bad-value", 1;
    BadCamera = "bad-camera", 1;
    FileMissing = "file-missing", 1;
    FileUnreadable = "file-unreadable", 1;
    BadModel = "bad-model", 1;
    BadImage = "bad-image", 1;
    BadProject = "bad-project", 1;
    ImageUnused = "image-unused", 1;
    Limit = "limit", 1;
    ShaderInclude = "shader-include", 1;
    ShaderCompile = "shader-compile", 1;
    ShaderLink = "shader-link", 1;
    ShaderAdapted = "shader-adapted", 1;
    UniformType = "uniform-type", 1;
    UniformUnknown = "uniform-unknown", 1;
    UniformUnset = "uniform-unset", 1;
    SamplerUnbound = "sampler-unbound", 1;
    AttributeMissing = "attribute-missing", 1;
    AttributeType = "attribute-type", 1;
    OutputType = "output-type", 1;
    OutOfRange = "out-of-range", 1;
    BufferTooSmall = "buffer-too-small", 1;
    WrongPrimitive = "wrong-primitive", 1;
    BadFramebuffer = "bad-framebuffer", 1;
    FeedbackLoop = "feedback-loop", 1;
    SamplesReduced = "samples-reduced", 1;
    NothingDrawn = "nothing-drawn", 1;
    OutsideView = "outside-view", 1;
    AllCulled = "all-culled", 1;
    AllHidden = "all-hidden", 1;
    AllDiscarded = "all-discarded", 1;
    AllBlack = "all-black", 1;
    NotANumber = "not-a-number", 1;
    OutputUnwritten = "output-unwritten", 1;
    NotSeekable = "not-seekable", 1;
    OutsideRoot = "outside-root", 1;
    OutOfMemory = "out-of-memory", 1;
    Timeout = "timeout", 124;
    DiffInput = "diff-input", 2;
    ResumeRefused = "resume-refused", 2;
    NoFfmpeg = "no-ffmpeg", 3;
    FfmpegFailed = "ffmpeg-failed", 3;
    VideoAdapted = "video-adapted", 1;
    Interrupted = "interrupted", 130;
    NoSlurm = "no-slurm", 3;
    SlurmFailed = "slurm-failed", 3;
    ShardFailed = "shard-failed", 1;
    DriverError = "driver-error", 1;
}

#[cfg(test)]
mod tests {
    use super::Code;

    #[test]
    fn the_manual_lists_every_code_with_its_status() {
        let manual = include_str!("../../docs/diagnostics.md");
        for code in Code::ALL {
            let row = format!("| `{}` | {} |", code.name(), code.exit_status());
            assert!(manual.contains(&row), "docs/diagnostics.md lacks the row {row}");
        }
    }
}
