-- 70,000 triangles, lit per pixel, turning. With the argument `sync`, each frame waits for its pixels, as a frame that
-- is not saved otherwise would not. With `memory N`, frame N prints the peak memory in KiB, which needs `--trust`.
local model = render.shape.torus { segments = { 250, 140 } }

function render.frame(time, frame)
  render.draw { mesh = model, material = { diffuse = "#d08040" }, transform = mat4.rotate(0.6 + time, { 1, 0.4, 0 }) }
  if arg[1] == "sync" then render.screen:read(0, 0) end
  if arg[1] == "memory" and frame == tonumber(arg[2]) then
    print(io.open("/proc/self/status"):read("a"):match("VmHWM:%s*(%d+)"))
  end
end
