//! `render info`.

use serde_json::{Map, Value, json};

use crate::diagnostic::{Reporter, Result};
use crate::gpu::{self, Caps};

/// The features that not every driver has, and the version that brings each.
const FEATURES: [(&str, (u32, u32)); 3] = [("tessellation", (4, 0)), ("images", (4, 2)), ("compute", (4, 3))];

fn limits(caps: &Caps) -> [(&'static str, u32); 8] {
    [
        ("size", caps.max_size),
        ("size_3d", caps.max_3d_size),
        ("layers", caps.max_layers),
        ("samples", caps.max_samples),
        ("color_attachments", caps.max_color_attachments),
        ("texture_units", caps.max_texture_units),
        ("clip_distances", caps.max_clip_distances),
        ("patch_size", caps.max_patch_size),
    ]
}

fn as_json(index: usize, caps: &Result<Caps, String>) -> Value {
    match caps {
        Err(reason) => json!({ "index": index, "error": reason }),
        Ok(caps) => json!({
            "index": index,
            "name": caps.renderer,
            "vendor": caps.vendor,
            "software": caps.is_software,
            "version": caps.version_text,
            "glsl": caps.glsl_version,
            "features": FEATURES.iter().map(|(name, needs)| (name.to_string(), json!(caps.version >= *needs))).collect::<Map<_, _>>(),
            "limits": limits(caps).iter().map(|(name, limit)| (name.to_string(), json!(limit))).collect::<Map<_, _>>(),
        }),
    }
}

fn as_text(index: usize, caps: &Result<Caps, String>) -> String {
    let caps = match caps {
        Ok(caps) => caps,
        Err(reason) => return format!("device {index}: not usable: {reason}\n"),
    };
    let glsl = format!("{}.{:02}", caps.glsl_version / 100, caps.glsl_version % 100);
    let rows = [("vendor", caps.vendor.clone()), ("OpenGL", caps.version_text.clone()), ("GLSL", glsl)]
        .map(|(name, value)| (name.to_owned(), value));
    let features =
        FEATURES.map(|(name, needs)| (name.to_owned(), if caps.version >= needs { "yes" } else { "no" }.to_owned()));
    let limits = limits(caps).map(|(name, limit)| (format!("max {}", name.replace('_', " ")), limit.to_string()));
    let lines: String =
        rows.iter().chain(&features).chain(&limits).map(|(name, value)| format!("  {name:<23}{value}\n")).collect();
    format!("device {index}: {}{}\n{lines}", caps.renderer, if caps.is_software { ", software" } else { "" })
}

pub fn run(reporter: &Reporter) -> Result<()> {
    let found: Vec<Result<Caps, String>> =
        gpu::devices()?.iter().map(|device| device.open().map(|gpu| gpu.caps.clone())).collect();
    if found.iter().all(Result::is_err) {
        return gpu::open_headless(None).map(drop);
    }
    let (version, devices) = (env!("CARGO_PKG_VERSION"), found.iter().enumerate());
    let ffmpeg = crate::output::ffmpeg::version();
    let text = match reporter.wants_json() {
        true => format!(
            "{}\n",
            json!({ "version": version, "ffmpeg": ffmpeg, "devices": devices.map(|(index, caps)| as_json(index, caps)).collect::<Vec<_>>() })
        ),
        false => devices.fold(
            format!("render {version}\nffmpeg {}\n", ffmpeg.as_deref().unwrap_or("is not found, so there is no video")),
            |text, (index, caps)| text + "\n" + &as_text(index, caps),
        ),
    };
    reporter.output(text.as_bytes());
    Ok(())
}
