local check = require "check"
local test, near, same, fails, evaluate = check.test, check.near, check.same, check.fails, check.evaluate

local function three()
  return render.framebuffer { size = { 1, 1 }, color = { { name = "a" }, { name = "b", format = "rgba16f" }, { name = "c", format = "r32f" } } }
end

local function reds(declarations, outputs)
  local target = three()
  local fragment = "#version 330\n" .. declarations:gsub("(%u)", "vec4 %1"):lower() .. " void main() { x = vec4(0.2); b = vec4(-2.5); y = vec4(1e6); }"
  render.draw { target = target, program = render.program { fragment = fragment, outputs = outputs } }
  return { target.color.a:read(0, 0)[1], target.color[2]:read(0, 0)[1], target.color.c:read(0, 0)[1] }
end

test("three attachments: by order, name, layout and `outputs`", function()
  near(reds "out X; out B; out Y;", { 0.2, -2.5, 1e6 })
  near(reds "out B; out X; out Y;", { 0.2, -2.5, 1e6 })
  near(reds "layout(location = 2) out B; layout(location = 1) out X; layout(location = 0) out Y;", { 1, 0.2, -2.5 }, 1e-3)
  near(reds("out X; out B; out Y;", { "y", "x", "b" }), { 1, 0.2, -2.5 }, 1e-3)
  fails("has no `d`", function() return three().color.d end)
end)

test("clear", function()
  local target = three()
  render.pass({ target = target, clear = { color = { "#ff0000", { 2, 0, 0 } }, depth = 0.5 } }, function()
    render.draw { mesh = check.quad, program = check.flat, depth_test = "never" }
  end)
  near({ target:read(0, 0), target.color.b:read(0, 0)[1], target.color.c:read(0, 0)[1], target.depth:read(0, 0)[1] }, { { 1, 0, 0, 1 }, 2, 0, 0.5 })
  render.pass { target = target, clear = { 0, 0, 0, 0 } }
  near({ target.color.b:read(0, 0)[1], target.depth:read(0, 0)[1] }, { 0, 1 })
end)

test("multisampling resolves when it is read", function()
  local target = check.target(1, 1, { samples = 4 })
  render.draw { target = target, mesh = check.quad, program = check.flat, transform = mat4.translate(1, 0, 0) }
  near({ target:read(0, 0)[1], evaluate("texture(t, vec2(0.5))", "uniform sampler2D t;", { t = target })[1] }, { 0.5, 0.5 })
end)

test("what an image stores is kept under a later multisampled draw", function()
  local target = check.target(1, 1, { samples = 4 })
  render.compute { uniforms = { picture = target }, program = render.program { compute = [[#version 430
    layout(local_size_x = 1) in; layout(rgba32f) uniform image2D picture; void main() { imageStore(picture, ivec2(0), vec4(2)); }]] } }
  render.draw { target = target, program = check.flat, blend = "add" }
  near(target:read(0, 0)[1], 3)
end)

test("a vec3 output is opaque", function()
  local target = check.target()
  local fragment = "#version 330\nstruct S { vec3 color; }; out vec3 color; void main() { S s = S(vec3(0.5)); color = s.color; }"
  render.draw { target = target, program = render.program { fragment = fragment } }
  near(target:read(0, 0), { 0.5, 0.5, 0.5, 1 })
end)

test("sizes follow the screen", function()
  local whole, half = render.framebuffer {}, render.framebuffer { scale = 0.5 }
  render.scene { size = { 10, 6 } }
  same({ whole.size, half.size, half.depth.size, render.width, render.height }, { vec2(10, 6), vec2(5, 3), vec2(5, 3), 10, 6 })
end)

test("gl_Layer fills every layer in one draw", function()
  local program = render.program {
    vertex = "#version 330\nin vec4 position; void main() { gl_Position = position; }",
    geometry = [[#version 330
      layout(triangles) in; layout(triangle_strip, max_vertices = 18) out; out float layer;
      void main() { for (int n = 0; n < 6; n++) {
        for (int i = 0; i < 3; i++) { gl_Layer = n; layer = n; gl_Position = gl_in[i].gl_Position; EmitVertex(); }
        EndPrimitive();
      } }]],
    fragment = check.fragment("layer + 1.0", "in float layer;"),
  }
  for kind, size in pairs { cube = { 2, 2 }, ["2d_array"] = { 2, 2, 6 }, ["3d"] = { 2, 2, 6 }, cube_array = { 2, 2, 1 } } do
    local texture = render.texture { kind = kind, size = size, format = "r32f" }
    render.draw { target = render.framebuffer { color = { texture } }, program = program, mesh = check.quad, clear = { 0, 0, 0 } }
    for layer = 0, 5 do near(texture:read(1, 1, layer)[1], layer + 1) end
  end
end)

test("one layer, and one level", function()
  local cube = render.texture { kind = "cube", size = { 4, 4 }, mipmaps = true }
  local face = render.framebuffer { color = { { texture = cube, layer = 3, level = 1 } } }
  render.draw { target = face, program = check.flat }
  local expression = "textureLod(t, vec3(0, -1, 0), 1).r, textureLod(t, vec3(0, -1, 0), 0).r, textureLod(t, vec3(0, 1, 0), 1).r, 0"
  near({ face.size[1], evaluate(expression, "uniform samplerCube t;", { t = cube }) }, { 2, { 1, 0, 0 } })
  fails("there is no layer 6", render.framebuffer, { color = { { texture = cube, layer = 6 } } })
  fails("there is no level 3", render.framebuffer, { color = { { texture = cube, level = 3 } } })
end)

test("mipmaps follow what is drawn", function()
  local target = render.framebuffer { size = { 2, 2 }, color = { { format = "r32f", mipmaps = true } } }
  render.draw { target = target, program = check.flat, scissor = { 0, 0, 1, 1 } }
  near(evaluate("textureLod(t, vec2(0.5), 1)", "uniform sampler2D t;", { t = target })[1], 0.25)
end)

test("a shadow map", function()
  local map = render.framebuffer { size = { 2, 1 }, color = {}, depth = { compare = "lequal" } }
  render.draw { target = map, mesh = check.quad, camera = { height = 2, near = 1, far = 5 }, transform = mat4.translate(-1, 0, 0) * mat4.scale(0.9) }
  local expression = "texture(t, vec3(0.25, 0.5, 0.6)), texture(t, vec3(0.25, 0.5, 0.4)), texture(t, vec3(0.75, 0.5, 0.6)), 0"
  near(evaluate(expression, "uniform sampler2DShadow t;", { t = map }), { 0, 1, 1 })
end)

test("history gives what the target held before the pass", function()
  local count_up = render.program { fragment = check.fragment("texture(t, vec2(0.5)) + 1.0", "uniform sampler2D t;") }
  local target = check.target(1, 1, { history = true })
  for _ = 1, 3 do
    render.pass({ target = target, program = count_up, uniforms = { t = target }, clear = { 50, 0, 0 } }, function()
      render.draw {}
      render.draw { target = target }
    end)
  end
  render.draw { target = target, program = count_up, uniforms = { t = target } }
  near(target:read(0, 0)[1], 4)
  local plain = check.target(1, 1, { name = "trail" })
  fails("`t` reads the framebuffer `trail`", render.draw, { target = plain, program = count_up, uniforms = { t = plain } })
  fails("reads the screen", render.draw, { program = count_up, uniforms = { t = render.screen } })
end)

test("incomplete framebuffers", function()
  local small, large = render.texture { size = { 1, 1 } }, render.texture { size = { 2, 2 } }
  fails("1x1 and 2x2", render.framebuffer, { color = { small, large } })
  fails("needs a colour or a depth", render.framebuffer, { color = {}, depth = false })
  fails("not a depth format", render.framebuffer, { depth = small })
  fails("not a colour format", render.framebuffer, { color = { { format = "depth24" } } })
  fails("layered", render.framebuffer, { color = { small, render.texture { kind = "cube", size = { 1, 1 } } } })
  fails("cannot go to the r32ui attachment", render.draw, { target = render.framebuffer { color = { { format = "r32ui" } } }, program = check.flat })
  fails("has no stencil", render.draw, { target = check.target(), stencil = {} })
end)

check.done()
