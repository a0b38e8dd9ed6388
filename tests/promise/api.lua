-- Every name of the Lua API that a release has promised. Add to this file, and change nothing in it.
local function near(actual, expected)
  if type(expected) == "number" then actual, expected = { actual }, { expected } end
  for index, value in ipairs(expected) do
    assert(math.abs(actual[index] - value) < 0.01, ("item %d is %s, not %s"):format(index, actual[index], value))
  end
end

local function each(words, use)
  for word in words:gmatch "%S+" do use(word) end
end

render.scene {
  size = {8, 8}, fps = "30000/1001", duration = 1, samples = 1, background = "#000000", format = "rgba8", srgb = false,
  title = "promise", seekable = true, ambient = 0.2,
}
near({ render.width, render.height, render.fps }, {8, 8, 29.97})

-- Vectors, matrices and quaternions
local v = vec4(vec3(vec2(3, -4), 0), 1.5)
near({ v.x, v.y, v.z, v.w, v.xy:length(), v.xy:dot {1, 1}, v.xy:distance {3, 0} }, {3, -4, 0, 1.5, 5, -1, 4})
near(vec3(1, 0, 0):cross {0, 1, 0} + v.xyz:normalize() * 5 - v.xyz / 1, {0, 0, 1})
near(v:abs():min(3):max(1):clamp(0, 2):mix(vec4(0), 0.25):floor() + v:fract(), {1, 1, 0, 1.5})
near(vec2(1, -1):reflect {0, 1} + vec2(0, -1):refract({0, 1}, 1), {1, 0})
local moved = mat4.translate(1, 2, 3) * mat4.rotate(math.pi / 2, {0, 0, 1}) * mat4.scale(2)
near(moved * vec4(1, 0, 0, 1), {1, 4, 3, 1})
near({ moved:inverse():determinant(), mat3(moved):transpose()[1].y, mat4()[4].w }, {0.125, -2, 1})
near(mat4.look_at({0, 0, 2}, {0, 0, 0}, {0, 1, 0})[4], {0, 0, -2})
near({ mat4.perspective(math.pi / 2, 2, 1, 3)[1].x, mat4.frustum(-2, 2, -1, 1, 1, 3)[1].x }, {0.5, 0.5})
near(mat4.ortho(0, 4, 0, 4, 0, 1)[4], {-1, -1, -1})
local turn = quat():slerp(quat.between({1, 0, 0}, {0, 1, 0}), 1):normalize()
near(turn:inverse() * vec3(0, 1, 0), {1, 0, 0})
near({ turn:length(), turn:dot(quat.rotate(math.pi / 2, {0, 0, 1})), turn.x + turn.y + turn.z - turn.w }, {1, 1, 0})

-- Meshes
local shape = render.shape
for mesh, top in pairs {
  [shape.quad { size = 4, segments = 2 }] = 2, [shape.plane()] = 0, [shape.cube()] = 0.5,
  [shape.sphere { radius = 2 }] = 2, [shape.icosphere { subdivisions = 2 }] = 1, [shape.disk { inner_radius = 0.5 }] = 1,
  [shape.cylinder { height = 3, top_radius = 1, caps = false }] = 1.5, [shape.cone()] = 0.5,
  [shape.torus { tube = 0.1 }] = 0.1, [shape.surface { position = function(s, t) return s, t, 0 end }] = 1,
} do
  near(mesh.bounds.max.y, top)
end
assert(shape.teapot().bounds.min.y < 0)
each("smooth flat", function(normals)
  local part = render.mesh("square.obj", { fit = true, normals = normals }).parts[1]
  assert(part.name == "square" and part.material and part.vertex_count == 4 and part.triangle_count == 2)
end)
local triangle = render.mesh {
  primitive = "triangles", indices = { data = {0, 1, 2}, type = "u16" },
  attributes = {
    position = { {0, 0, 0}, {1, 0, 0}, {0, 1, 0} }, uv = {0, 0, 1, 0, 0, 1}, uv2 = {0, 0, 1, 0, 0, 1},
    normal = {0, 0, 1, 0, 0, 1, 0, 0, 1}, tangent = {1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1},
    color = { data = ("\255"):rep(16), type = "u8", normalized = true, components = 3, stride = 4, offset = 4 },
    weight = { data = {1}, per_instance = true },
  },
}
triangle:update("position", { {-9, -9, 0}, {9, -9, 0}, {0, 9, 0} })
near(triangle:attribute("position")[triangle:indices()[3] + 1], {0, 9, 0})

-- Buffers, textures and framebuffers
each("f32 f64 f16 i8 u8 i16 u16 i32 u32", function(scalar)
  local buffer = render.buffer { data = {1}, type = scalar }
  buffer:update {2, 3}
  assert(buffer.type == scalar and buffer.size == scalar:sub(2) // 4 and buffer:read()[2] == 3)
end)
for kind, size in pairs {
  ["1d"] = {2}, ["2d"] = {2, 2}, ["3d"] = {2, 2, 2}, cube = {2, 2}, rect = {2, 2}, ["1d_array"] = {2, 2},
  ["2d_array"] = {2, 2, 2}, cube_array = {2, 2, 1}, buffer = {2},
} do
  assert(render.texture { kind = kind, size = size }.kind == kind)
end
each("repeat mirror clamp border", function(wrap)
  local texture = render.texture {
    size = {2, 1}, format = "r32f", data = {1, 2}, wrap = wrap, border = 0, mipmaps = true, anisotropy = 2,
    filter = { min = "linear", mag = "nearest", mip = "linear" },
  }
  texture:update {3, 4}
  assert(texture:read(1, 0).x == 4 and texture.levels == 2 and texture.format == "r32f" and texture.size.x == 2)
end)
local image = render.texture("orange.ppm", { srgb = false, flip = true })
near(image:read(0, 0), {1, 0.4, 0, 1})
local layers = render.texture { kind = "2d_array", files = { "orange.ppm", "orange.ppm" } }
render.pass { target = render.framebuffer { color = { { texture = layers, layer = 1, level = 0 } } }, clear = {0, 0, 1} }
near(layers:read(0, 0, 1), {0, 0, 1})
assert(render.texture { size = {1, 1}, samples = 4 } and render.framebuffer { color = {}, depth = { compare = "less" } })
local canvas = render.framebuffer {
  name = "canvas", scale = 0.5, samples = 1, stencil = true, history = true, color = { { name = "all", format = "rgba16f" } },
}
assert(canvas.name == "canvas" and canvas.samples == 1 and canvas.color.all == canvas.color[1] and canvas.size.x == 4)

-- Draws
local function drawn(options)
  render.pass({ target = canvas, clear = { color = {0, 0, 0, 0}, depth = 1, stencil = 0 }, mesh = triangle }, function()
    render.draw(options)
  end)
  return canvas:read(2, 2)
end
local camera = render.camera { eye = {0, 0, 3}, look_at = {0, 0, 0}, up = {0, 1, 0}, fov = 45, near = 1, far = 5 }
camera.orbit, camera.height = false, 2
near(camera:view_projection(1) * vec4(1, 1, 0, 1), {1, 1, 0, 1})
each("directional point spot", function(kind)
  local light = render.light {
    kind = kind, position = {0, 0, 99}, direction = {0, 0, -1}, color = 0.5, ambient = 0, specular = 0,
    attenuation = {1, 0, 0}, inner = 20, outer = 30, exponent = 0,
  }
  near(drawn {
    camera = camera, lights = { light }, transform = mat4(), back_material = {}, texture_matrices = { mat4() },
    clip_planes = { {0, 0, 1, 1} },
    material = {
      name = "orange", ambient = 0, diffuse = 1, specular = 0, emission = {0, 0, 0.1}, shininess = 8, opacity = 0.5,
      diffuse_map = image, specular_map = "orange.ppm",
      normal_map = render.texture { size = {1, 1}, data = {0.5, 0.5, 1, 1} },
    },
  }, {0.5, 0.2, 0.1, 0.5})
end)
near(canvas.depth:read(2, 2).x, 0.5)
each("linear exp exp2", function(mode)
  near(drawn { fog = { mode = mode, color = {0, 1, 0}, density = 9, start = 0, finish = 1 } }, {0, 1, 0})
end)
near(drawn { fog = { color = {1, 0, 0}, ["end"] = 1 } }, {1, 0, 0})
each("phong gouraud toon gooch normals unlit grayscale blur quantize edges", function(name)
  near(drawn { program = "builtin:" .. name, material = { diffuse_map = image } }.w, 1)
end)

local plain = render.program {
  vertex = "in vec4 corner; uniform mat4 all; void main() { gl_Position = all * corner; gl_ClipDistance[0] = 1.0; }",
  fragment = "uniform vec4 tint; out vec4 result; void main() { result = FACTOR * tint; }",
  defines = { FACTOR = 0.5 }, outputs = { "result" },
}
render.scene {
  program = plain, uniforms = { tint = vec4(1) }, camera = { view = mat4(), projection = mat4() },
  bind = { corner = "position", all = "model_view_projection" },
}
local function shows(options) return drawn(options).x == 0.5 end
assert(shows { first = 0, count = 3, instances = 1, depth_write = false, depth_range = {0, 1}, clip_distances = 1 })
assert(shows { ranges = { { first = 0, count = 3, instances = 1, base_vertex = 0, base_instance = 0 } } })
assert(shows { indirect = { buffer = render.buffer { data = {3, 1, 0, 0, 0}, type = "u32" }, count = 1, offset = 0 } })
assert(shows { viewport = {1, 1, 3, 3}, polygon_offset = { factor = 1, units = 1 }, point_size = 2, line_width = 2 })
assert(not (shows { scissor = {0, 0, 1, 1} } or shows { color_mask = false } or shows { rasterize = false }))
assert(shows { cull = "back", front_face = "ccw" } and shows { cull = "front", front_face = "cw" })
assert(shows { polygon_mode = "fill" } and not shows { cull = "front_and_back" })
each("line point", function(mode) assert(not shows { polygon_mode = mode }) end)
each("less lequal notequal always", function(test) assert(shows { depth_test = test }) end)
each("never equal greater gequal", function(test) assert(not shows { alpha_test = { test = test, ref = 0.9 } }) end)
each("keep zero replace incr incr_wrap decr decr_wrap invert", function(action)
  local face = { test = "equal", ref = 0, mask = 255, write_mask = 255, fail = action, depth_fail = action, pass = action }
  assert(shows { stencil = { front = face, back = face } })
end)
for preset, red in pairs { alpha = 0.25, add = 0.5, multiply = 0, premultiplied = 0.5 } do
  near(drawn { blend = preset }.x, red)
end
for equation, red in pairs { add = 0.5, subtract = 0.5, reverse_subtract = -0.5, min = 0, max = 0.5 } do
  near(drawn { blend = { src = "one", dst = "one", equation = equation, alpha = { "one", "zero" } } }.x, red)
end
local two_sources = render.program [[#version 330
  uniform vec4 tint; layout(location = 0) out vec4 first; layout(location = 0, index = 1) out vec4 second;
  void main() { first = tint / 2; second = vec4(0.25); }]]
for factor, value in pairs {
  zero = 0, one = 1, src_alpha_saturate = 0.5, src_color = 0.5, src_alpha = 0.5, dst_color = 0, dst_alpha = 0,
  constant_color = 0.1, constant_alpha = 0.4, src1_color = 0.25, src1_alpha = 0.25, one_minus_src_color = 0.5,
  one_minus_src_alpha = 0.5, one_minus_dst_color = 1, one_minus_dst_alpha = 1, one_minus_constant_color = 0.9,
  one_minus_constant_alpha = 0.6, one_minus_src1_color = 0.75, one_minus_src1_alpha = 0.75,
} do
  near(drawn { program = two_sources, blend = { src = factor, color = {0.1, 0, 0, 0.4} } }.x, value / 2)
end

local counted = "#version 400\nout float id; void main() { id = gl_VertexID; }"
local captured = render.buffer { bytes = 1024 }
local capturing = render.program { vertex = counted, captures = { "id" } }
for primitive, vertices in pairs {
  points = 12, lines = 12, line_strip = 22, line_loop = 24, triangles = 12, triangle_strip = 30, triangle_fan = 30,
  quads = 18,
} do
  near(render.draw { program = capturing, count = 12, primitive = primitive, capture = captured, rasterize = false }, vertices)
end
for primitive, made in pairs {
  lines_adjacency = 3, line_strip_adjacency = 9, triangles_adjacency = 2, triangle_strip_adjacency = 4,
} do
  local geometry = "#version 400\nlayout(" .. primitive:match "^[^s_]+" .. [[s_adjacency) in;
    layout(points, max_vertices = 1) out; out float one; void main() { one = 1; EmitVertex(); }]]
  local program = render.program { vertex = counted, geometry = geometry, captures = "one" }
  near(render.draw { program = program, count = 12, primitive = primitive, capture = captured }, made)
end
local tessellating = render.program {
  vertex = counted, captures = { "made" },
  tess_control = [[#version 400
    layout(vertices = 1) out; void main() { gl_TessLevelOuter[0] = 1; gl_TessLevelOuter[1] = 4; }]],
  tess_eval = "#version 400\nlayout(isolines) in; void main() { gl_Position = vec4(0); }",
  geometry = [[#version 400
    layout(lines) in; layout(points, max_vertices = 1) out; out float made; void main() { made = 7; EmitVertex(); }]],
}
near(render.draw { program = tessellating, count = 2, primitive = "patches", patch_size = 2, capture = captured }, 4)
render.compute {
  groups = {2, 1, 1}, uniforms = { Numbers = captured },
  program = render.program { compute = [[#version 430
    layout(local_size_x = 1) in; buffer Numbers { float numbers[]; }; void main() { numbers[gl_WorkGroupID.x] += 1; }]] },
}
near(captured:read(), {8, 8, 7})

-- Params, text and input
near(render.param("amount", 0.5, { min = 0, max = 1, step = 0.1 }), 0.5)
near(render.param("paint", {1, 0, 0}, { color = true }), {1, 0, 0})
assert(render.param("look", "a", { choices = { "a", "b" } }) == "a")
each("left center right", function(align)
  assert(render.text("a", { position = {0, 0}, size = 6, color = "#ffffff", align = align }).x > 0)
end)
local input = render.input
assert(input.mouse and not (input.buttons.left or input.buttons.middle or input.buttons.right))
assert(not (input.keys.space or input.pressed.a))
function render.key() error "an export sees no input" end

function render.frame(time, frame)
  render.draw { mesh = triangle, scissor = {0, 0, 4, 4} }
  near({ time, frame, render.screen:read(0, 0).x }, {0, 0, 0.5})
  print "all well"
end
