-- A shadow map, read through a comparison sampler, and fog.
local haze = "#c8d4e4"
local sun = render.light { kind = "directional", color = {1.15, 1.05, 0.8} }
local sun_view = render.camera { height = 13, far = 30 }
render.scene {
  background = haze, samples = 4, duration = 12, seekable = true,
  camera = { eye = {7, 4.2, 8}, look_at = {0.3, 0.7, -0.3}, fov = 40 }, lights = { sun }, ambient = {0.42, 0.44, 0.54},
}

local street, ground = render.mesh "../assets/street.obj", render.shape.plane { size = 100 }
local map = render.framebuffer { size = {2048, 2048}, color = {}, depth = { compare = "lequal" } }
local program = render.program "glsl/shadows"

function render.frame(time)
  local angle = -1.35 + 0.3 * math.sin(time * math.pi / 6)
  sun_view.eye = 12 * vec3(math.sin(angle), 0.75, math.cos(angle))
  sun.direction = -sun_view.eye
  -- The offset keeps a surface from shadowing itself.
  render.draw {
    target = map, clear = true, mesh = street, program = "builtin:unlit", camera = sun_view, polygon_offset = {3, 8},
  }

  render.pass({
    program = program, uniforms = { shadowMap = map, toShadowMap = sun_view:view_projection(1) },
    fog = { mode = "exp2", color = haze, density = render.param("fog", 0.035, { min = 0, max = 0.2 }) },
  }, function()
    render.draw { mesh = street }
    render.draw {
      mesh = ground, transform = mat4.translate(0, -0.1, 0), material = { diffuse = "#78945c", specular = 0 },
    }
  end)
end
