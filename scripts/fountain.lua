-- Transform feedback moves particles from one buffer into another, on drivers that have no compute stage.
local layout = require "lib.layout"
render.scene {
  background = layout.background, samples = 4, duration = 6, camera = { eye = {0, 2.2, 6.4}, look_at = {0, 0.9, 0} },
}

-- Each drop is a position, an age, and a velocity. It waits until its age reaches 0.
local count, drops = render.param("count", 12000, { min = 100, max = 100000, step = 100 }), {}
for index = 1, count do drops[index] = { 0, 0, 0, -2 * index / count, 0, 0, 0 } end

local function state()
  local buffer = render.buffer { data = drops }
  return { buffer = buffer, mesh = render.mesh { primitive = "points", attributes = {
    place = { data = buffer, components = 4, stride = 28 },
    velocity = { data = buffer, components = 3, stride = 28, offset = 16 },
  } } }
end
local before, after = state(), state()
local move = render.program { vertex = "glsl/fountain_move.vert", captures = { "newPlace", "newVelocity" } }
local show = render.program "glsl/fountain"
local basin = render.shape.torus { radius = 2.3, tube = 0.12, segments = {96, 16} }

function render.frame()
  render.draw {
    mesh = before.mesh, program = move, capture = after.buffer, rasterize = false,
    uniforms = { gravity = { 0, -render.param("gravity", 6.0, { min = 1, max = 15 }), 0 } },
  }
  before, after = after, before
  render.draw { mesh = basin }
  render.draw {
    mesh = before.mesh, program = show, blend = "add", depth_write = false, point_size = 1 + render.height / 400,
  }
end
