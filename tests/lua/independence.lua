-- A draw's result never depends on the options of the draws before it: a random draw is made after two different
-- random histories, and must give the same pixels and depths. `--seed` picks the draws.
local check = require "check"

local SIDE, ROUNDS = 6, 30

local function pick(list) return list[math.random(#list)] end
local function color() return vec4(math.random(), math.random(), math.random(), math.random()) end
local function area() return { math.random(0, 2), math.random(0, 2), math.random(2, 5), math.random(2, 5) } end
local function among(...)
  local list = { ... }
  return function() return pick(list) end
end

local textures = {}
for index = 1, 3 do textures[index] = render.texture { size = { 2, 1 }, data = { color(), color() }, filter = index == 1 and "nearest" or "linear" } end

local tinted = render.shape.cube()
local tints = {}
for index = 1, tinted.vertex_count do tints[index] = color() end
tinted:update("color", tints)

local own = render.program {
  vertex = [[#version 330
    in vec4 position, color; in vec2 uv; uniform mat4 mvp; uniform float size = 2.0; out vec4 tint; out vec2 at;
    void main() { gl_Position = mvp * position; gl_PointSize = size; gl_ClipDistance[0] = position.x; tint = color; at = uv; }]],
  fragment = [[#version 330
    in vec4 tint; in vec2 at; uniform vec4 ink = vec4(0.5); uniform sampler2D diffuseMap; uniform Block { float opacity; }; out vec4 c;
    void main() { c = tint * ink * texture(diffuseMap, at) + opacity / 4.0; }]],
}

local factor = among("one", "zero", "src_alpha", "dst_color", "constant_color")
local comparison = among("less", "greater", "always", "notequal")
local OPTIONS = {
  mesh = among(check.quad, tinted, render.shape.icosphere { subdivisions = 0 }),
  program = among(own, own, "builtin:normals", check.flat),
  transform = function() return mat4.rotate(math.random() * 6, color().xyz) end,
  camera = among({ height = 2 }, { eye = { 1, 1, 2 } }),
  lights = among({}, { { position = { 1, 2, 3 } } }),
  material = function() return { diffuse = color(), diffuse_map = pick(textures) } end,
  fog = among { density = 0.2 },
  primitive = among("points", "line_strip", "triangle_strip"),
  instances = among(2),
  rasterize = among(true, true, false),
  blend = function() return { src = factor(), dst = factor(), equation = pick { "add", "subtract", "max" }, color = color() } end,
  depth_test = among("greater", "always", false),
  depth_write = among(false),
  depth_range = among { 0.3, 0.6 },
  stencil = function() return { test = comparison(), ref = math.random(0, 2), write_mask = math.random(0, 3), pass = pick { "incr", "invert" } } end,
  alpha_test = function() return { test = "greater", ref = math.random() } end,
  cull = among("back", "front"),
  front_face = among("cw"),
  viewport = area,
  scissor = area,
  polygon_mode = among("line", "point"),
  polygon_offset = among { 1, 500 },
  color_mask = among({ true, false, true, false }, false),
  point_size = among(3),
  line_width = among(3),
  clip_distances = among(1),
  clip_planes = among { { 0, 1, 0, 0 } },
}

local function random_draw(share)
  local options = {}
  for name, make in pairs(OPTIONS) do
    if math.random() < (name == "program" and 0.8 or share) then options[name] = make() end
  end
  options.mesh = options.mesh or tinted
  options.count = options.primitive == nil and options.mesh == tinted and math.random() < share and 12 or nil
  if options.program == own and math.random() < 0.5 then options.uniforms = { ink = color(), size = 4, opacity = math.random(), diffuseMap = pick(textures) } end
  return options
end

local target, other = check.target(SIDE, SIDE, { stencil = true }), check.target(SIDE + 1, 3, { stencil = true, samples = 2 })

local function after_history(options)
  for _ = 1, math.random(1, 4) do
    render.pass({ target = pick { target, other } }, function() render.draw(random_draw(0.5)) end)
  end
  render.pass({ target = target, clear = { color = { 0.1, 0.2, 0.3, 0.4 }, depth = 0.99, stencil = 1 } }, function() render.draw(options) end)
  local seen = {}
  for index = 0, SIDE * SIDE - 1 do
    seen[index + 1] = { target:read(index % SIDE, index // SIDE), target.depth:read(index % SIDE, index // SIDE).x }
  end
  return seen
end

check.test("draws are independent", function()
  local visible = 0
  for _ = 1, ROUNDS do
    local options = random_draw(0.15)
    local first = after_history(options)
    check.near(after_history(options), first, 0)
    if math.abs(first[SIDE * SIDE // 2 + SIDE // 2][1].x - 0.1) > 1e-6 then visible = visible + 1 end
  end
  assert(visible > ROUNDS / 3, "too few draws reach the target for this to show anything")
end)

check.done()
