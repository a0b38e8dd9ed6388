-- A model of many objects and materials under all three kinds of light; left and right change the program.
local layout = require "lib.layout"
render.scene {
  size = {1280, 720}, background = layout.background, samples = 4, duration = 6,
  seekable = true, -- in an export, which sees no keys
  camera = { eye = {7.5, 5, 9}, look_at = {0, 0.6, 0}, fov = 38 }, ambient = {0.25, 0.25, 0.32},
  lights = {
    { kind = "directional", direction = {-0.3, -0.7, -0.8}, color = {0.6, 0.56, 0.55} },
    { kind = "point", position = {1.25, 1.7, 1.25}, color = {1.5, 1.1, 0.5}, attenuation = {1, 0, 0.5} },
    { kind = "spot", position = {-0.7, 0.45, 2.25}, direction = {1, -0.22, 0}, inner = 14, outer = 24, color = 5 },
  },
}

local street = render.mesh "../assets/street.obj"
local names = { "phong", "toon", "normals" }
local programs = { render.program "glsl/viewer", render.program "glsl/toon_phong", render.program "glsl/normals" }
local steps, paused_at, time_paused, now = 0, nil, 0, 0

function render.key(name, down)
  if not down then return end
  steps = steps + (name == "right" and 1 or name == "left" and -1 or 0)
  if name == "p" then
    time_paused = time_paused + now - (paused_at or now)
    paused_at = not paused_at and now or nil
  end
end

function render.frame(time)
  now = time
  local period = render.param("period", 2.0, { min = 0.2, max = 10 })
  local cycled = render.param("cycle", true) and math.floor(((paused_at or time) - time_paused) / period) or 0
  local shown = (steps + cycled) % #programs + 1
  render.pass({ uniforms = { thresholds = {0.95, 0.5, 0.25} } }, function()
    render.draw { mesh = street, program = programs[shown] }
  end)
  layout.label(names[shown], {12, 8})
  layout.label("left, right: program   p: " .. (paused_at and "cycle" or "pause"), {render.width - 12, 8}, "right")
end
