-- Deferred outlines: one pass fills a G-buffer, and a second finds the edges in its normals and depths.
render.scene {
  size = {1280, 720}, duration = 4, seekable = true,
  camera = render.camera { eye = {0, 1, 3} },
  lights = { render.light { kind = "point", position = {3, 4, 2} } },
}

local model = render.mesh("../assets/knot.obj", { fit = true })
local fill, outline = render.program "outline/gbuffer", render.program { fragment = "outline/outline.frag" }
local gbuffer = render.framebuffer {
  name = "gbuffer",
  color = { { name = "albedo" }, { name = "normal", format = "rgba16f" } },
}

function render.frame(time)
  render.pass({ target = gbuffer, clear = {0, 0, 0, 1} }, function()
    render.draw { mesh = model, program = fill, transform = mat4.rotate(time * math.pi / 2, {0, 1, 0}) }
  end)
  render.draw {
    program = outline,
    uniforms = {
      albedo = gbuffer.color.albedo, normals = gbuffer.color.normal, depths = gbuffer.depth,
      width = render.param("width", 1.5, { min = 0, max = 5 }),
    },
  }
end
