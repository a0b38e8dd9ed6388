//! Frames, sizes and files.

use crate::support::{Folder, fragment};

/// Shows the time in red and the frame in green, and the number of frames that have run in blue.
const CLOCK: &str = r#"
    render.scene { size = {2, 2}, fps = 10, duration = 0.3, seekable = arg[1] == "seekable" }
    local count = 0
    function render.frame(time, frame)
      count = count + 1
      assert(frame ~= tonumber(arg[1]), "broken")
      print(frame, time)
      render.draw { program = "clock", uniforms = { count = count } }
    end"#;

fn clock() -> Folder {
    let shader =
        fragment("uniform float u_time; uniform int iFrame, count;", "vec3(u_time * 10.0, iFrame, count) / 255.0, 0.2");
    Folder::with(&[("scene.lua", CLOCK), ("clock.frag", &shader)])
}

#[test]
fn ranges_name_their_files_and_include_both_ends() {
    let folder = clock();
    folder
        .run("scene.lua -o a/b/%03d.png -f 1-5x2,8")
        .ok()
        .ends(0, "wrote 4 frames of 2x2 to a/b/001.png ... a/b/008.png");
    assert_eq!(folder.names("a/b"), ["001.png", "003.png", "005.png", "008.png"]);
    folder.run("scene.lua -o c/##.png").ok();
    assert_eq!(folder.names("c"), ["00.png", "01.png", "02.png"]);
    folder.run("scene.lua -o d/%d.png --duration 0.09 --fps 20").ok();
    assert_eq!(folder.names("d"), ["0.png", "1.png"]);
}

#[test]
fn a_frame_has_its_number_over_the_rate_as_time() {
    let folder = clock();
    let printed = folder.run("scene.lua -o out.png -f 3000 --fps 30000/1001 -- seekable").ok().stdout;
    assert_eq!(printed, "3000\t100.1\n");
    folder.run("scene.lua -o out.png -f 14 --fps 20 -- seekable").ok();
    assert_eq!(folder.pixel("out.png"), [7, 14, 1, 255]);
}

#[test]
fn earlier_frames_are_replayed_unless_the_scene_is_seekable() {
    let folder = clock();
    folder.run("scene.lua -o %d.png -f 4,9").ok();
    assert_eq!([folder.pixel("4.png"), folder.pixel("9.png")], [[4, 4, 5, 255], [9, 9, 10, 255]]);
    folder.run("scene.lua -o %d.png -f 4,9 -- seekable").ok();
    assert_eq!([folder.pixel("4.png"), folder.pixel("9.png")], [[4, 4, 1, 255], [9, 9, 2, 255]]);
}

#[test]
fn an_error_in_frame_50_keeps_the_frames_before_it() {
    let folder = clock();
    folder
        .run("scene.lua -o f/%02d.png -f 0-99 -- 50")
        .ends(1, "in frame 50")
        .ends(1, "frames 0 to 49 were written to f/%02d.png, and are kept");
    assert_eq!(folder.names("f"), (0..50).map(|frame| format!("{frame:02}.png")).collect::<Vec<_>>());
    (0..50).for_each(|frame| assert_eq!(folder.pixel(&format!("f/{frame:02}.png"))[1], frame));
}

#[test]
fn alpha_is_kept_only_when_asked_for() {
    let folder = clock();
    folder.run("scene.lua -o out.png --alpha").ok();
    assert_eq!(folder.pixel("out.png"), [0, 0, 1, 51]);
}

#[test]
fn odd_sizes_come_out_the_right_way_up() {
    let folder = Folder::with(&[
        ("scene.lua", "render.draw { program = 'at' }"),
        ("at.frag", &fragment("", "floor(gl_FragCoord.xy) / 255.0, 0, 1")),
    ]);
    for (width, height) in [(1, 1), (7, 3), (33, 101)] {
        folder.run(&format!("scene.lua -o out.png -s {width}x{height}")).ok();
        let image = folder.image("out.png");
        assert_eq!(image.dimensions(), (width, height));
        image
            .enumerate_pixels()
            .for_each(|(x, y, pixel)| assert_eq!(pixel.0, [x as u8, (height - 1 - y) as u8, 0, 255]));
    }
}

#[test]
fn an_image_goes_through_unchanged() {
    let script =
        "render.draw { program = 'show', uniforms = { image = render.texture('in.png', { flip = arg[1] == nil }) } }";
    let folder = Folder::with(&[
        ("scene.lua", script),
        ("show.frag", &fragment("uniform sampler2D image; in vec2 uv;", "texture(image, uv)")),
    ]);
    let pixels: Vec<[u8; 4]> = (0..6).map(|index| [index * 40, 255 - index, 7, 100 + index]).collect();
    folder.write_image("in.png", 3, &pixels);
    folder.run("scene.lua -o out.png -s 3x2 --alpha").ok();
    assert_eq!(folder.image("out.png").into_raw(), pixels.concat());
    folder.run("scene.lua -o out.png -s 3x2 --alpha -- unflipped").ok();
    assert_eq!(folder.pixel("out.png"), pixels[3]);
    folder.run("scene.lua -o ./in.png").ends(2, "the scene reads `./in.png`");
    assert_eq!(folder.image("in.png").into_raw(), pixels.concat());
}

#[test]
fn a_file_that_any_frame_reads_is_not_lost() {
    let script = r#"
        render.scene { size = {1, 1}, seekable = true }
        function render.frame(_, frame)
          local name = ({ reversed = 7 - frame, late = frame - 5, video = "video" })[arg[1]]
          if name == "video" then name = "a.gif" elseif name and name >= 0 then name = "f/" .. name .. ".png" else return end
          assert(io.open(name)):close()
          assert(not arg[2], "it is not what it was")
        end"#;
    let folder = Folder::with(&[("scene.lua", script), ("a.gif", "a film"), ("f/0.png", "")]);
    let names: Vec<String> = (0..8).map(|frame| format!("{frame}.png")).collect();
    (0..8).for_each(|frame| folder.write_image(&format!("f/{frame}.png"), 1, &[[frame, 9, 9, 255]]));
    for words in ["-- reversed", "-- late", "-- late fails", "-j 2 -- late", "--watch -- late"] {
        folder.run(&format!("scene.lua -o f/%d.png -f 0-7 {words}")).ends(2, "so it is not overwritten");
        assert_eq!(folder.names("f"), names, "{words}");
        (0..8).for_each(|frame| assert_eq!(folder.pixel(&format!("f/{frame}.png")), [frame, 9, 9, 255], "{words}"));
    }
    folder.run("scene.lua -o a.gif -f 0-7 -- video").ends(2, "the scene reads `a.gif`");
    assert_eq!(std::fs::read(folder.path("a.gif")).unwrap(), b"a film");

    folder.run("scene.lua -o f/%d.png -f 0-7 -- nothing").ok();
    assert_eq!((folder.names("f"), folder.pixel("f/7.png")), (names, [0, 0, 0, 255]));
}

#[test]
fn samples_average_an_edge_and_are_reduced_to_the_drivers() {
    let script = "render.draw { mesh = render.shape.quad(), camera = { height = 2 }, transform = mat4.translate(1, 0, 0), material = { emission = 1 } }";
    let folder = Folder::scene(script);
    folder.run("scene.lua -o out.png -s 1x1 --samples 4").ok();
    assert!(folder.pixel("out.png")[0].abs_diff(128) <= 1);
    folder.run("scene.lua -o out.png -s 1x1 --samples 999").ends(0, "note[samples-reduced]");
}

#[test]
fn gamma_and_depth_of_the_file_follow_the_screen() {
    let script =
        "render.scene { size = {1, 1}, format = arg[1], srgb = arg[2] ~= nil } render.draw { program = 'grey' }";
    let folder = Folder::with(&[("scene.lua", script), ("grey.frag", &fragment("", "0.3"))]);
    let encoded = 1.055 * 0.3_f64.powf(1.0 / 2.4) - 0.055;
    for (words, expected, tolerance) in
        [("rgba8", 0.3, 2e-3), ("rgba8 srgb", encoded, 4e-3), ("rgba32f", 0.3, 2e-5), ("rgba32f srgb", encoded, 1e-4)]
    {
        folder.run(&format!("scene.lua -o out.png -- {words}")).ok();
        let red = image::open(folder.path("out.png")).unwrap().into_rgb16().get_pixel(0, 0)[0];
        assert!((f64::from(red) / 65535.0 - expected).abs() <= tolerance, "{words}: {red}");
    }
}

#[test]
fn json_gives_the_result_and_quiet_says_nothing() {
    let folder = Folder::scene("function render.frame() render.draw {} end");
    let outcome = folder.run("scene.lua -o %d.png -f 2-4 -s 4x3 --json").ok();
    let result: serde_json::Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!(
        (result["frames"].as_u64(), result["last"].as_str(), result["width"].as_u64()),
        (Some(3), Some("4.png"), Some(4))
    );
    assert_eq!(outcome.stderr + &folder.run("scene.lua -o out.png -s 1x1 -q").ok().stderr, "");
}

#[test]
fn wrong_usage_shows_the_fix() {
    let folder = Folder::scene("function render.frame() end");
    for (words, fix) in [
        ("-o shot.png -f 0-3", "-o shot-%04d.png"),
        ("-o shot.png --duration 1", "-o shot-%04d.png"),
        ("-o %d.png", "--duration"),
        ("-o shot.xyz", "shot.png"),
        ("-o shot.png -s 0x4", "1280x720"),
        ("-o shot.png -f 5-2", "2-5"),
        ("-o shot.png --fps 0", "29.97"),
        ("-o shot.png --sise 4x4 --json", "\"code\":\"usage\""),
    ] {
        folder.run(&format!("scene.lua {words}")).ends(2, fix);
    }
    assert_eq!(folder.names(""), ["scene.lua"]);
    folder.run("scene.lua -o scene.lua/out.png -s 1x1").ends(3, "cannot write");
    folder.run("scene.lua -o out.png -s 99999x4").ends(1, "the driver's limit");
}

#[test]
fn set_reaches_params_and_uniforms() {
    let script = r##"
        print(render.param("n", 2, { min = 0, max = 5 }), render.param("on", false), render.param("mode", "a", { choices = { "a", "b" } }),
          render.param("tint", "#ff0000"))
        render.draw { program = "show", uniforms = { gain = 0 }, material = { diffuse_map = render.texture { size = {1, 1} } } }"##;
    let folder = Folder::with(&[
        ("scene.lua", script),
        ("show.frag", &fragment("uniform float gain; uniform sampler2D tex;", "texture(tex, vec2(0)) * gain")),
    ]);
    folder.write_image("in.png", 1, &[[200, 100, 50, 255]]);
    assert_eq!(folder.run("scene.lua -o out.png -s 1x1").ok().stdout, "2\tfalse\ta\tvec3(1, 0, 0)\n");
    let all = "scene.lua -o out.png -s 1x1 --set n=4 --set on=true --set mode=b --set tint=0,0.5,1 --set gain=0.5 --set tex=in.png";
    assert_eq!(folder.run(all).ok().stdout, "4\ttrue\tb\tvec3(0, 0.5, 1)\n");
    assert_eq!(folder.pixel("out.png"), [100, 50, 25, 255]);
    for (set, words) in [
        ("gian=1", "`gain`, `mode`, `n`"),
        ("n=9", "from 0 to 5"),
        ("mode=c", "`a` and `b`"),
        ("gain=1,2", "is a `float`"),
    ] {
        folder.run(&format!("scene.lua -o never.png --set {set}")).ends(2, words);
    }
    assert!(!folder.path("never.png").exists());
}

#[test]
fn random_numbers_repeat_and_follow_the_seed() {
    let folder =
        Folder::scene("math.randomseed(os.time()) print(math.random(), math.random(1000)) function render.frame() end");
    let [first, again, other] = ["", "--seed 0", "--seed 1"]
        .map(|seed| folder.run(&format!("scene.lua -o out.png -s 1x1 {seed}")).ends(0, "fixed-seed").stdout);
    assert!(first == again && first != other);
}

#[test]
fn a_replay_draws_the_screen_for_a_script_that_reads_it_by_any_way() {
    let script = |first: u32| {
        format!(
        "local level, flat = 0.2, render.program 'uniform float level; out vec4 color; void main() {{ color = vec4(level); }}'
        function render.frame(_, frame)
          render.draw {{ program = flat, uniforms = {{ level = level }} }}
          if frame >= {first} then level = render['scr' .. 'een']:read(0, 0).r + 0.2 end
        end"
    )
    };
    let folder = Folder::scene(&script(0));
    folder.run("scene.lua -s 1x1 -f 3 -o out.png").ok();
    assert_eq!(folder.pixel("out.png"), [204, 204, 204, 255]);
    Folder::scene(&script(1)).run("scene.lua -s 1x1 -f 3 -o out.png").ends(0, "take it in the set-up");
}

#[test]
fn a_texture_of_the_screens_size_is_supersampled_with_it() {
    let folder = Folder::scene(
        "local own, other = render.texture { size = {2, 1} }, render.framebuffer {}
        local joined = render.framebuffer { color = { own }, depth = other.depth }
        own:update { 0.2, 0, 0, 1, 0.6, 0, 0, 1 }
        render.draw { uniforms = { own = joined }, program = [[uniform sampler2D own; out vec4 color;
          void main() { color = texelFetch(own, ivec2(gl_FragCoord.xy), 0); }]] }",
    );
    folder.run("scene.lua -s 2x1 --supersample 2 -o out.png").ok();
    assert_eq!(folder.image("out.png").into_raw(), [51, 0, 0, 255, 153, 0, 0, 255]);
}

#[test]
fn what_a_script_writes_to_stderr_comes_once() {
    let folder =
        Folder::scene("io.stderr:write('once\\n') warn 'off' warn '@on' warn('a', 'b') function render.frame() end");
    let said = folder.run("scene.lua -s 2x2 -o out.png").ends(0, "nothing-drawn").stderr;
    assert!(said.starts_with("once\nLua warning: ab\n") && said.matches("once\n").count() == 1, "{said}");
}

/// A scene with slow frames, which are worth a second context. Its level is twice the frame's number.
fn slow_scene(level: &str, more: &str) -> Folder {
    Folder::scene(&format!(
        "render.scene {{ seekable = true }} local count = 0
        local flat = render.program 'uniform float level; out vec4 color; void main() {{ color = vec4(level / 255, gl_FragCoord.x, 0, 1); }}'
        function render.frame(_, frame)
          for _ = 1, 3e6 do end
          {more}
          render.draw {{ program = flat, uniforms = {{ level = 2 * {level} }} }}
          count = count + 1
        end"
    ))
}

#[test]
fn a_second_context_changes_no_frame_and_no_message() {
    let has_cores = std::thread::available_parallelism().unwrap().get() > 1;
    let is_in_order = |folder: &Folder, frames: u8| {
        folder.names("f").len() == usize::from(frames)
            && (0..frames).all(|frame| folder.pixel(&format!("f/{frame}.png"))[0] == 2 * frame)
    };
    for (level, options, has_second) in [("frame", "", has_cores), ("frame", "-j 1", false), ("count", "", false)] {
        let folder = slow_scene(level, "");
        let said = folder.run(&format!("scene.lua -s 2x1 -f 0-99 -o f/%d.png -v {options}")).ok().stderr;
        assert!(
            is_in_order(&folder, 100) && said.contains("a second context") == has_second,
            "{level} {options}: {said}"
        );
    }
    let folder = slow_scene("frame", "if frame >= 80 then print(frame) end assert(frame < 90)");
    let outcome = folder.run("scene.lua -s 2x1 -f 0-99 -o f/%d.png").ends(1, "in frame 90");
    assert!(is_in_order(&folder, 90));
    assert_eq!(outcome.stdout, (80..=90).map(|frame| format!("{frame}\n")).collect::<String>());
}
