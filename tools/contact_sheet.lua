-- The gallery's pictures that `arg` names, as one.
local COLUMNS, WIDTH, HEIGHT, GAP = 6, 208, 117, 4
local rows = math.ceil(#arg / COLUMNS)
render.scene { size = { COLUMNS * (WIDTH + GAP) + GAP, rows * (HEIGHT + GAP) + GAP }, background = "#101218" }

for index, name in ipairs(arg) do
  local column, row = (index - 1) % COLUMNS, rows - 1 - (index - 1) // COLUMNS
  render.draw {
    program = "builtin:unlit", material = { diffuse_map = "../docs/gallery/" .. name .. ".png" },
    viewport = { GAP + column * (WIDTH + GAP), GAP + row * (HEIGHT + GAP), WIDTH, HEIGHT },
  }
end
