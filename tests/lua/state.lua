-- It needs only OpenGL 3.3, so that it also runs on a context that refuses wide lines.
local check = require "check"
local test, near, same, drawn, quad = check.test, check.near, check.same, check.drawn, check.quad

local SRC, DST, CONSTANT, SECOND = vec4(0.9, 0.5, 0.2, 0.7), vec4(0.1, 0.4, 0.8, 0.6), vec4(0.3, 0.6, 0.1, 0.2), vec4(0.4, 0.3, 0.2, 0.1)
local two_sources = render.program { fragment = [[#version 330
  uniform vec4 ink, second; layout(location = 0, index = 0) out vec4 a; layout(location = 0, index = 1) out vec4 b;
  void main() { a = ink; b = second; }]] }

local function blended(blend)
  local target = check.target()
  render.draw { target = target, clear = DST, program = two_sources, uniforms = { ink = SRC, second = SECOND }, blend = blend }
  return target:read(0, 0)
end

test("every blend factor", function()
  local factors = { zero = vec4(0), one = vec4(1), src_alpha_saturate = vec4(vec3(math.min(SRC.a, 1 - DST.a)), 1) }
  for name, color in pairs { src = SRC, dst = DST, constant = CONSTANT, src1 = SECOND } do
    factors[name .. "_color"], factors["one_minus_" .. name .. "_color"] = color, 1 - color
    factors[name .. "_alpha"], factors["one_minus_" .. name .. "_alpha"] = color.aaaa, 1 - color.aaaa
  end
  for name, factor in pairs(factors) do
    near({ name, blended { src = name, dst = "one", color = CONSTANT } }, { name, SRC * factor + DST })
    near({ name, blended { src = "one", dst = name, color = CONSTANT } }, { name, SRC + DST * factor })
  end
end)

test("every blend equation and preset", function()
  for equation, expected in pairs { add = SRC + DST, subtract = SRC - DST, reverse_subtract = DST - SRC, min = SRC:min(DST), max = SRC:max(DST) } do
    near(blended { src = "one", dst = "one", equation = equation }, expected)
  end
  near(blended { src = "one", dst = "zero", alpha = { "zero", "one" } }, vec4(SRC.rgb, DST.a))
  near(blended { src = "one", dst = "zero", alpha = { src = "one", dst = "one" } }, vec4(SRC.rgb, SRC.a + DST.a))
  near({ blended "add", blended "multiply", blended "premultiplied", blended(false) }, { SRC + DST, SRC * DST, SRC + DST * 0.3, SRC })
  near(blended "alpha", vec4(DST.rgb:mix(SRC.rgb, 0.7), 0.7 + 0.6 * 0.3))
end)

-- Three pixels, whose depths are below, at and above one half.
local steps = render.mesh { primitive = "points", attributes = { position = { { -2 / 3, 0, -0.5 }, { 0, 0, 0 }, { 2 / 3, 0, 0.5 } } } }
local COMPARISONS = { never = "...", less = "#..", equal = ".#.", lequal = "##.", greater = "..#", notequal = "#.#", gequal = ".##", always = "###" }

test("every depth test", function()
  for word, expected in pairs(COMPARISONS) do
    local target = check.target(3, 1, { depth = { format = "depth32f" } })
    render.draw { target = target, program = check.flat, mesh = steps, clear = { depth = 0.5 }, depth_test = word }
    same(check.picture(target), expected)
  end
  same(drawn(3, 1, { mesh = steps, clear = { depth = 0 }, depth_test = false }), "###")
  same(drawn(1, 1, { clear = { depth = 0 } }), "#")
end)

local function depth(options)
  options.target, options.mesh, options.program = check.target(), quad, check.flat
  render.draw(options)
  return options.target.depth:read(0, 0)[1]
end

test("depth write, range and offset", function()
  near({ depth {}, depth { depth_write = false }, depth { depth_range = { 0.2, 0.4 } } }, { 0.5, 1, 0.3 })
  local slanted = mat4(1, 0, 0.2, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1)
  near(depth { transform = slanted, polygon_offset = { 1, 0 } }, 0.5 + 0.2)
  assert(depth { polygon_offset = { factor = 0, units = -1000 } } < 0.5 - 2 ^ -16)
end)

local function stencil_after(start, stencil, options)
  local target = check.target(1, 1, { stencil = true })
  render.pass({ target = target, program = check.flat, mesh = quad, clear = { stencil = start } }, function()
    render.pass({ stencil = stencil, color_mask = false, depth_write = false }, function() render.draw(options or {}) end)
    for value = 0, 255 do
      render.draw { stencil = { test = "equal", ref = value }, uniforms = { ink = vec4(value) }, depth_test = false }
    end
  end)
  return target:read(0, 0)[1]
end

test("every stencil action, the masks, and two sides", function()
  for action, expected in pairs { keep = 255, zero = 0, replace = 9, incr = 255, incr_wrap = 0, decr = 254, invert = 0 } do
    near(stencil_after(255, { ref = 9, pass = action }), expected)
  end
  near({ stencil_after(0, { pass = "decr" }), stencil_after(0, { pass = "decr_wrap" }), stencil_after(0, { pass = "invert", write_mask = 5 }) }, { 0, 255, 5 })
  local all = { test = "equal", ref = 1, mask = 3, fail = "incr", depth_fail = "decr", pass = "zero" }
  near({ stencil_after(5, all), stencil_after(6, all), stencil_after(5, all, { depth_test = "never" }) }, { 0, 7, 4 })
  local sides = { front = { pass = "incr" }, back = { pass = "decr" } }
  near({ stencil_after(5, sides), stencil_after(5, sides, { front_face = "cw" }) }, { 6, 4 })
end)

test("every alpha test, on a shader of the user's own", function()
  local ramp = render.program { fragment = "#version 330\nout vec4 c; void main() { c = vec4(1, 1, 1, (gl_FragCoord.x + 0.5) / 4.0); return; }" }
  for word, expected in pairs(COMPARISONS) do same(drawn(3, 1, { program = ramp, alpha_test = { test = word, ref = 0.5 } }), expected) end
  same(drawn(3, 1, { program = ramp }), "###")
end)

test("culling, viewport, scissor and the colour mask", function()
  same({ drawn(1, 1, { mesh = quad, cull = "back" }), drawn(1, 1, { mesh = quad, cull = "front" }) }, { "#", "." })
  same(drawn(1, 1, { mesh = quad, cull = "back", front_face = "cw" }), ".")
  same(drawn(4, 2, { viewport = { 1, 0, 2, 1 } }), "..../.##.")
  same(drawn(4, 2, { viewport = { 0, 0, 3, 2 }, scissor = { 2, 1, 2, 1 } }), "..#./....")
  local target = check.target()
  render.draw { target = target, program = check.flat, color_mask = { false, true, false, true } }
  near(target:read(0, 0), { 0, 1, 0, 1 })
end)

test("polygon modes", function()
  local square = render.mesh { primitive = "quads", attributes = { position = { { -0.75, -0.75 }, { 0.75, -0.75 }, { 0.75, 0.75 }, { -0.75, 0.75 } } } }
  assert(drawn(4, 4, { mesh = square, polygon_mode = "line" }):find "^.##./#%.%.#/#%.%.#/.##.$") -- drivers differ in the corners
  same(drawn(4, 4, { mesh = square, polygon_mode = "point" }), "#..#/..../..../#..#")
end)

test("clip distances and clip planes", function()
  local program = render.program { vertex = [[#version 330
    in vec4 position; void main() { gl_Position = position; gl_ClipDistance[0] = position.x; gl_ClipDistance[1] = position.y; }]] }
  for distances, expected in pairs { [0] = "##/##", [1] = ".#/.#", [2] = ".#/..", [{ 1 }] = "##/.." } do
    same(drawn(2, 2, { program = program, clip_distances = distances }), expected)
  end
  same(drawn(2, 2, { program = "builtin:phong", mesh = quad, camera = { height = 2 }, clip_planes = { { -1, 0, 0, 0 } } }), "#./#.")
end)

test("point sizes and sprites", function()
  local dot = render.mesh { primitive = "points", attributes = { position = { { 0, 0 } } } }
  same(drawn(4, 4, { mesh = dot, point_size = 2 }), "..../.##./.##./....")
  local sprite = render.program {
    vertex = "#version 330\nin vec4 position; void main() { gl_Position = position; gl_PointSize = 4.0; }",
    fragment = check.fragment("gl_PointCoord.x < 0.5 && gl_PointCoord.y < 0.25"),
  }
  -- As in any OpenGL program, gl_PointCoord starts at the top.
  same(drawn(4, 4, { mesh = dot, program = sprite }), "##../..../..../....")
end)

test("wide lines keep their varyings", function()
  local line = render.mesh { primitive = "lines", attributes = { position = { { -1, 0 }, { 1, 0 } } } }
  local right_half = render.program {
    vertex = "#version 330\nin vec4 position; out float x; void main() { gl_Position = position; x = position.x; }",
    fragment = check.fragment("x + 0.5", "in float x;"),
  }
  same(drawn(4, 5, { mesh = line, program = right_half, line_width = 3 }), "..../..##/..##/..##/....")
  same(drawn(5, 2, { mesh = line, line_width = 3, transform = mat4.rotate(math.pi / 2, 0, 0, 1) }), ".###./.###.")
end)

test("text stands on its anchor, in its colour", function()
  local target, size = check.target(64, 48), nil
  render.pass({ target = target, cull = "front", depth_test = "never" }, function()
    size = render.text("HH", { position = { 10, 8 }, size = 24, color = { 1, 0, 0 } })
  end)
  local ink = 0
  for index = 0, 64 * 48 - 1 do
    local x, y = index % 64, index // 64
    local pixel = target:read(x, y)
    assert(pixel.g == 0 and (pixel.r == 0 or (x >= 10 and x < 10 + size.x and y >= 8 and y < 8 + size.y)))
    ink = ink + pixel.r
  end
  assert(size.y == 24 and ink > 0.1 * size.x * size.y and ink < 0.5 * size.x * size.y)
end)

test("an export sees no input", function()
  local input = render.input
  same({ input.mouse, input.buttons.left, input.keys.left, input.keys.w, input.pressed.space }, { vec2(), false, false, false, false })
  check.fails("did you mean `left`", function() return input.keys.Left end)
end)

check.done()
