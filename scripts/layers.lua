-- `gl_Layer` fills all six faces of a cube map in one pass, so a mirror ball shows what moves around it.
local layout = require "lib.layout"
render.scene {
  background = layout.background, samples = 4, duration = 8, seekable = true,
  camera = { eye = {0, 1.3, 5}, fov = 42 },
}

local side = render.param("side", 512, { min = 16, max = 1024, step = 16 })
local cube_map = render.texture { kind = "cube", size = {side, side} }
local faces = render.framebuffer { color = { cube_map } }
local into_faces = render.program {
  vertex = "glsl/layers.vert", geometry = "glsl/layers.geom", fragment = "glsl/viewer.frag",
}
local mirror = render.program "glsl/environment"

-- The way that each face looks, and its up, as OpenGL lays a cube map out.
local views = {}
for index, face in ipairs {
  { {1, 0, 0}, {0, -1, 0} }, { {-1, 0, 0}, {0, -1, 0} }, { {0, 1, 0}, {0, 0, 1} },
  { {0, -1, 0}, {0, 0, -1} }, { {0, 0, 1}, {0, -1, 0} }, { {0, 0, -1}, {0, -1, 0} },
} do
  views[index] = mat4.perspective(math.pi / 2, 1, 0.1, 50) * mat4.look_at({0, 0, 0}, face[1], face[2])
end

local ball, tile = render.shape.sphere(), render.shape.plane { size = 1.2 }
local shapes = { render.shape.cube { size = 0.6 }, render.shape.torus { radius = 0.35, segments = 32 } }

local function surroundings(time)
  for index = 0, 24 do
    local place = mat4.translate(1.2 * (index % 5 - 2), -1.2, 1.2 * (index // 5 - 2))
    render.draw { mesh = tile, transform = place, material = { diffuse = index % 2 == 0 and 0.85 or 0.3 } }
  end
  for index, paint in ipairs { "#f05048", "#ffc040", "#60c860", "#40c8d8", "#5070f0", "#d068d8" } do
    local around = mat4.rotate(time * math.pi / 4 + index * math.pi / 3 - 0.1, {0, 1, 0}) * mat4.translate(0, -0.3, 2)
    render.draw {
      mesh = shapes[index % 2 + 1], material = { diffuse = paint }, transform = around * mat4.rotate(1, {1, 1, 0}),
    }
  end
end

function render.frame(time)
  render.pass({ lights = { { direction = {-0.3, -0.8, -0.5}, color = 0.6 } }, ambient = 0.45 }, function()
    render.pass({ target = faces, clear = "#7088b8", program = into_faces, uniforms = { views = views } }, function()
      surroundings(time)
    end)
    surroundings(time)
  end)
  render.draw { mesh = ball, program = mirror, uniforms = { sky = cube_map, mirror = 1, index = 1 } }
  layout.label("six faces, one pass", {12, 8})
end
