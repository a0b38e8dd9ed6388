-- One draw call: `gl_DrawID` picks a shape and a ring, `gl_InstanceID` a place on it, and `gl_VertexID` a shade.
local layout = require "lib.layout"
render.scene {
  background = layout.background, samples = 4, duration = 8, seekable = true,
  camera = { eye = {0, 4, 5.6}, look_at = {0, -0.4, 0} },
}

-- Three shapes in one mesh, and a range of indices for each.
local positions, normals, indices, ranges = {}, {}, {}, {}
for _, shape in ipairs { render.shape.cone { segments = 24 }, render.shape.cube { size = 0.8 },
  render.shape.sphere { radius = 0.5, segments = 24 } } do
  ranges[#ranges + 1] = { first = #indices, count = 3 * shape.triangle_count, base_vertex = #positions }
  for list, more in pairs { [positions] = shape:attribute("position"), [normals] = shape:attribute("normal"),
    [indices] = shape:indices() } do
    table.move(more, 1, #more, #list + 1, list)
  end
end

local count, sizes = render.param("count", 20, { min = 1, max = 100, step = 1 }), {}
for index = 1, count do sizes[index] = 0.22 + 0.2 * (index - 1) / count end
local mesh = render.mesh {
  attributes = { position = positions, normal = normals, size = { data = sizes, per_instance = true } },
  indices = indices,
}
local program = render.program "glsl/instancing"

function render.frame()
  render.draw {
    mesh = mesh, program = program, ranges = ranges, instances = count,
    -- The members of a uniform block are set by name, like any other uniform.
    uniforms = { count = count, radii = {1.2, 2.1, 3}, paints = { "#ffc050", "#f06878", "#58b0f8" } },
  }
end
