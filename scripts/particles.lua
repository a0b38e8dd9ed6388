-- A compute stage moves particles in a storage buffer, and writes the command that draws those alive.
render.scene { background = "#080a14", duration = 8, camera = { eye = {0, 0, 3.1} } }

local count = render.param("count", 30000, { min = 64, max = 200000, step = 64 })
local particles, alive = render.buffer { bytes = 16 * count }, render.buffer { bytes = 16 * count }
local command = render.buffer { bytes = 16, type = "u32" }
local program = render.program "glsl/particles"

function render.frame(time)
  command:update { 0, 1, 0, 0 } -- vertices, instances, first vertex, first instance
  render.compute {
    program = program, groups = math.ceil(count / 64),
    uniforms = {
      Particles = particles, Alive = alive, Command = command,
      speed = render.param("speed", 3.0, { min = 0, max = 6 }),
    },
  }
  render.draw {
    program = program, indirect = command, primitive = "points", uniforms = { Alive = alive },
    transform = mat4.rotate(0.1 * time, {0, 1, 0}), blend = "add", depth_test = false,
  }
end
