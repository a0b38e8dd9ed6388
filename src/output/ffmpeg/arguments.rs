//! What ffmpeg is told for each format.

use super::Film;
use crate::output::{Channel, VideoFormat};

/// ffmpeg keeps every frame until it has made a palette for them all. Beyond this, each frame gets its own.
const MAX_PALETTE_BYTES: u64 = 1 << 30;
/// The values are those of a PNG, which are sRGB. Untagged, players guess the matrix from the size.
const TAGS: &str = "setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1";
const TO_YUV: &str =
    "scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd+full_chroma_inp+full_chroma_int";

pub fn encoder(format: VideoFormat) -> &'static str {
    match format {
        VideoFormat::Mp4 => "libx264",
        VideoFormat::WebM => "libvpx-vp9",
        VideoFormat::Mov => "prores_ks",
        VideoFormat::Gif => "gif",
    }
}

/// H.264 that plays everywhere halves its colours both ways, so its sides are even.
pub fn coded_size(format: VideoFormat, size: [u32; 2]) -> [u32; 2] {
    size.map(|side| if format == VideoFormat::Mp4 { side.next_multiple_of(2) } else { side })
}

/// All but the output's name. None of these words is a user's, but for the last ones.
pub fn for_film(film: &Film, [width, height]: [u32; 2], channel: Channel) -> Vec<String> {
    let input = match (channel, film.keeps_alpha) {
        (Channel::Byte, true) => "rgba",
        (Channel::Byte, false) => "rgb0",
        _ if cfg!(target_endian = "big") => "rgba64be",
        _ => "rgba64le",
    };
    let [even_width, even_height] = coded_size(film.format, [width, height]);
    let (right, bottom) = (even_width - width, even_height - height);
    let padding =
        format!("format=gbrp,pad={even_width}:{even_height},fillborders=right={right}:bottom={bottom}:mode=smear,");
    let (padding, alpha) =
        (if right + bottom > 0 { &padding[..] } else { "" }, if film.keeps_alpha { "a" } else { "" });
    let yuv = |layout: &str| {
        format!(
            "-vf {padding}{TO_YUV},format=yuv{alpha}{layout},{TAGS} -color_range tv -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1"
        )
    };
    // From the best at a quality of 100 to the worst at 1.
    let scaled = |best: u32, worst: u32| {
        film.quality.map(|quality| best + ((worst - best) * (100 - u32::from(quality)) + 49) / 99)
    };
    let output = match film.format {
        // A factor of 0 is lossless, in a profile that players lack.
        VideoFormat::Mp4 => format!("{} -crf {} -movflags +faststart -f mp4", yuv("420p"), scaled(1, 51).unwrap_or(18)),
        VideoFormat::WebM => {
            let for_alpha = if film.keeps_alpha { "-auto-alt-ref 0" } else { "" };
            format!(
                "{} -crf {} -b:v 0 -row-mt 1 -cpu-used 3 {for_alpha} -f webm",
                yuv("420p"),
                scaled(0, 63).unwrap_or(20)
            )
        }
        VideoFormat::Mov => {
            let quantiser = scaled(1, 32).map(|quantiser| format!("-q:v {quantiser}")).unwrap_or_default();
            format!("{} -profile:v 4444 -vendor apl0 {quantiser} -movflags +write_colr -f mov", yuv("444p10le"))
        }
        VideoFormat::Gif => {
            let is_long = film.frames.saturating_mul(4 * u64::from(width) * u64::from(height)) > MAX_PALETTE_BYTES;
            let (colors, mode) = (260 - scaled(4, 256).unwrap_or(4), if is_long { "single" } else { "full" });
            let palette = format!("palettegen=max_colors={colors}:stats_mode={mode}");
            format!("-vf split[a][b];[a]{palette}[p];[b][p]paletteuse=new={} -f gif", u8::from(is_long))
        }
    };
    let (rate, encoder) = (&film.rate, encoder(film.format));
    let ours = format!(
        "-hide_banner -nostdin -loglevel error -xerror -y -f rawvideo -pixel_format {input} -video_size {width}x{height} \
         -framerate {rate} -i pipe:0 -c:v {encoder} {output}"
    );
    let stamp = film.stamp.iter().flat_map(|stamp| ["-metadata".to_owned(), format!("comment={stamp}")]);
    ours.split_whitespace().map(str::to_owned).chain(stamp).chain(film.arguments.iter().cloned()).collect()
}
