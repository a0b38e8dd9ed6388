-- A flag whose vertices are streamed every frame, with 16-bit indices and attributes of its own, in GLSL 1.10.
render.scene {
  background = "#8fb8e0", samples = 4, duration = 4, seekable = true,
  camera = { eye = {0.3, -0.3, 3.5} }, lights = { { direction = {0.6, -0.4, -0.7} } },
}

local cloth = render.shape.quad { size = {3, 2}, segments = {60, 24} }
local rest, shininess, specular = cloth:attribute("position"), {}, {}
for index, uv in ipairs(cloth:attribute("uv")) do
  -- Silk at the top, and matt at the bottom.
  shininess[index], specular[index] = 4 + 60 * uv.y, (vec4(150, 140, 110, 255) * uv.y):floor()
end
local flag = render.mesh {
  attributes = {
    position = rest, uv = cloth:attribute("uv"), shininess = shininess,
    specular = { data = specular, type = "u8", normalized = true },
  },
  indices = { data = cloth:indices(), type = "u16" },
}
local pole = render.shape.cylinder { radius = 0.04, height = 5 }
local program, picture = render.program "glsl/flag", render.texture "../assets/flag.png"

function render.frame(time)
  local wind, positions = render.param("wind", 0.1, { min = 0, max = 0.3 }), {}
  for index, point in ipairs(rest) do
    local from_pole = point.x + 1.5
    local wave = wind * from_pole * math.sin(4 * from_pole + 1.5 * point.y - math.pi * time)
    positions[index] = { point.x, point.y + 0.2 * wave, wave }
  end
  flag:update("position", positions) -- the normals follow by themselves
  render.draw { mesh = flag, program = program, uniforms = { picture = picture } }
  render.draw { mesh = pole, transform = mat4.translate(-1.54, -1.35, 0) }
end
