local check = require "check"
local test, near, same, fails = check.test, check.near, check.same, check.fails

local NUMBERED = "#version 400\nout float id; void main() { id = float(gl_VertexID); gl_Position = vec4(0, 0, 0, 1); }"

local function captured(stages, options)
  stages.vertex, stages.captures = stages.vertex or NUMBERED, { "seen" }
  options.program, options.capture, options.rasterize = render.program(stages), render.buffer { bytes = 4096 }, false
  local count = render.draw(options)
  return table.move(options.capture:read(), 1, count, 1, {})
end

test("a geometry stage of each input kind", function()
  for kind, size in pairs { points = 1, lines = 2, triangles = 3, lines_adjacency = 4, triangles_adjacency = 6 } do
    local geometry = ([[#version 400
      layout(%s) in; layout(points, max_vertices = 1) out; in float id[]; out float seen;
      void main() { seen = id[id.length() - 1] + 100.0 * gl_PrimitiveIDIn; EmitVertex(); }]]):format(kind)
    same(captured({ geometry = geometry }, { count = 2 * size, primitive = kind }), { size - 1.0, 2 * size + 99.0 })
    fails("takes `" .. kind .. "`", captured, { geometry = geometry }, { count = 12, primitive = kind == "points" and "lines" or "points" })
  end
end)

test("gl_PrimitiveID reaches the fragments", function()
  local target = check.target(2, 2)
  render.draw { target = target, program = render.program { fragment = check.fragment("gl_PrimitiveID") } }
  same({ target:read(1, 0)[1], target:read(0, 1)[1] }, { 0.0, 1.0 })
end)

test("tessellation", function()
  local control = [[#version 400
    layout(vertices = 2) out; in float id[]; out float at[]; uniform float pieces;
    void main() { at[gl_InvocationID] = id[gl_InvocationID] * 8.0; gl_TessLevelOuter[0] = 1.0; gl_TessLevelOuter[1] = pieces; }]]
  local evaluation = "#version 400\nlayout(isolines, point_mode) in; in float %s[]; out float seen; void main() { seen = mix(%s[0], %s[1], gl_TessCoord.x); }"
  local seen = captured({ tess_control = control, tess_eval = evaluation:format("at", "at", "at") }, { count = 2, patch_size = 2, uniforms = { pieces = 4 } })
  table.sort(seen)
  near({ #seen, seen }, { 5, { 0, 2, 4, 6, 8 } })
  same(#captured({ tess_eval = evaluation:format("id", "id", "id") }, { count = 2, patch_size = 2 }), 2)
  fails("takes `patches`", captured, { tess_eval = evaluation:format("id", "id", "id") }, { count = 2, primitive = "lines" })
  fails("above the driver's limit", captured, { tess_eval = evaluation:format("id", "id", "id") }, { count = 999, patch_size = 999 })
  fails("need a program with a `tess_eval`", render.draw, { count = 3, primitive = "patches" })
end)

test("transform feedback into one buffer or several", function()
  local program = render.program { vertex = "#version 330\nout float a; out vec2 b; void main() { a = gl_VertexID; b = vec2(a + 10, 7); }", captures = { "a", "b" } }
  local both, first, second = render.buffer { bytes = 24 }, render.buffer { bytes = 8 }, render.buffer { bytes = 16 }
  render.pass({ program = program, count = 2, primitive = "points", rasterize = false }, function()
    render.draw { capture = both }
    render.draw { capture = { first, second } }
    fails("needs 24 bytes, but the buffer has 8", render.draw, { capture = first })
  end)
  near({ both:read(), first:read(), second:read() }, { { 0, 10, 7, 1, 11, 7 }, { 0, 1 }, { 10, 7, 11, 7 } })
end)

test("compute: storage buffers, counters and images, with barriers and bindings seen to", function()
  local program = render.program { compute = [[#version 430
    layout(local_size_x = 2) in;
    layout(std430, binding = 5) buffer Numbers { float numbers[]; };
    layout(std430, binding = 5) readonly buffer Steps { int steps[]; } given;
    layout(binding = 2, offset = 4) uniform atomic_uint runs;
    layout(rgba32f, binding = 3) uniform image2D picture;
    void main() {
      uint at = gl_GlobalInvocationID.x;
      numbers[at] = numbers[at] * 2.0 + given.steps[at];
      atomicCounterIncrement(runs);
      imageStore(picture, ivec2(at, 0), imageLoad(picture, ivec2(at, 0)) + numbers[at]);
    }]] }
  local uniforms = {
    Numbers = render.buffer { data = { 1, 2, 3, 4 } }, steps = render.buffer { data = { 0, 0, 0, -1 }, type = "i32" },
    runs = render.buffer { bytes = 8, type = "u32" }, picture = render.texture { size = { 4, 1 }, format = "rgba32f" },
  }
  for _ = 1, 2 do render.compute { program = program, groups = 2, uniforms = uniforms } end
  near({ uniforms.Numbers:read(), uniforms.runs:read(), uniforms.picture:read(3, 0)[1] }, { { 4, 8, 12, 13 }, { 0, 8 }, 20 })
  near(check.evaluate("texelFetch(t, ivec2(1, 0), 0)", "uniform sampler2D t;", { t = uniforms.picture })[1], 12)

  fails("groups in y are above the driver's limit", render.compute, { program = program, groups = { 1, 1 << 30 }, uniforms = uniforms })
  fails("is given no buffer", render.compute, { program = program, uniforms = { picture = uniforms.picture } })
  uniforms.picture = render.texture { size = { 4, 1 } }
  fails("needs the format rgba32f", render.compute, { program = program, uniforms = uniforms })
  fails("render.compute", render.draw, { program = program })
end)

test("a storage buffer that is too small for its block", function()
  fails("needs 32 bytes, but its buffer has 16", check.evaluate, "b", "layout(std430) buffer B { vec4 a, b; };", { B = render.buffer { bytes = 16 } }, 430)
end)

test("a compute stage makes the vertices and the command of a draw", function()
  local points, command = render.buffer { bytes = 16 }, render.buffer { bytes = 16, type = "u32" }
  render.compute { uniforms = { P = points, C = command }, program = render.program { compute = [[#version 430
    layout(local_size_x = 1) in; layout(std430) buffer P { vec2 p[]; }; layout(std430) buffer C { uvec4 c; };
    void main() { p[1] = vec2(0.5, 0.5); c = uvec4(1, 1, 1, 0); }]] } }
  local mesh = render.mesh { primitive = "points", attributes = { position = { data = points, components = 2 } } }
  same(check.drawn(2, 2, { mesh = mesh, indirect = command }), ".#/..")
end)

test("a fragment stage counts, and stores into a layer of an image", function()
  local count, layers = render.buffer { bytes = 4, type = "u32" }, render.texture { kind = "2d_array", size = { 1, 1, 2 }, format = "r32ui" }
  render.draw { target = check.target(3, 2), uniforms = { count = count, sum = { texture = layers, layer = 1 } }, program = render.program { fragment = [[#version 420
    layout(binding = 0) uniform atomic_uint count; layout(r32ui) uniform uimage2D sum;
    void main() { atomicCounterIncrement(count); imageAtomicAdd(sum, ivec2(0), 2u); }]] } }
  same({ count:read()[1], layers:read(0, 0, 0)[1], layers:read(0, 0, 1)[1] }, { 6, 0, 12 })
end)

check.done()
