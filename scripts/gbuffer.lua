-- Deferred shading: one pass stores colour, normal and depth, and the lights are applied afterwards, per pixel.
local layout = require "lib.layout"
local lamps = {}
for index, color in ipairs { {3, 1.2, 0.4}, {0.4, 1.4, 3}, {2.4, 2.2, 1.6} } do
  lamps[index] = render.light { kind = "point", color = color, attenuation = {1, 0, 0.35} }
end
render.scene {
  background = layout.background, duration = 8, seekable = true, lights = lamps, ambient = 0.2,
  camera = { eye = {7.5, 5, 9}, look_at = {0, 0.4, 0}, fov = 40, near = 7, far = 20 },
}

local street = render.mesh "../assets/street.obj"
local gbuffer = render.framebuffer { color = {
  { name = "albedo" }, { name = "normal", format = "rgba16f" }, { name = "depth", format = "rgba32f" },
} }
local lit = render.framebuffer { depth = false }
local fill, light = render.program "glsl/gbuffer", render.program "glsl/gbuffer_light"

function render.frame(time)
  for index, lamp in ipairs(lamps) do
    local angle = time * math.pi / 4 + index * 2 * math.pi / 3
    local height = render.param("height", 1.6, { min = 0.3, max = 5 })
    lamp.position = { 1 + 2 * math.cos(angle), height, 1 + 2 * math.sin(angle) }
  end
  local stored = gbuffer.color
  render.draw { target = gbuffer, clear = {0, 0, 0, 0}, mesh = street, program = fill }
  render.draw {
    target = lit, program = light,
    uniforms = { albedos = stored.albedo, normals = stored.normal, depths = stored.depth },
  }
  local shown = { stored.albedo, stored.normal, stored.depth, lit }
  layout.panels({ "colour", "normal", "depth", "lit" }, function(panel) layout.picture(shown[panel]) end, 2)
end
