-- A street corner on a board of 8 by 8, with its ground at y = 0.
local street = { objects = {} }

street.materials = {
  asphalt = "Kd 0.27 0.28 0.31\nKs 0.05 0.05 0.05", paint = "Kd 0.95 0.95 0.9\nKs 0 0 0",
  stone = "Kd 0.72 0.7 0.66\nKs 0 0 0", brick = "Kd 1 1 1\nKs 0 0 0\nmap_Kd bricks.png",
  ochre = "Kd 0.93 0.74 0.4\nKs 0 0 0", teal = "Kd 0.4 0.68 0.68\nKs 0 0 0", slate = "Kd 0.3 0.32 0.4\nKs 0.1 0.1 0.1",
  glass = "Kd 0.2 0.33 0.48\nKs 0.8 0.8 0.8\nNs 60", red = "Kd 0.85 0.14 0.12\nKs 0.7 0.7 0.7\nNs 40",
  iron = "Kd 0.12 0.12 0.14\nKs 0.3 0.3 0.3", bulb = "Kd 1 0.9 0.6\nKe 0.8 0.7 0.4",
  leaves = "Kd 0.3 0.62 0.24\nKs 0 0 0", wood = "Kd 0.42 0.27 0.16\nKs 0 0 0",
}

local cube, rod = render.shape.cube(), render.shape.cylinder { segments = 14 }
local ball = render.shape.icosphere { radius = 0.5, subdivisions = 2 }
local pyramid = render.shape.cone { segments = 16 }

local by_name = {}
local function add(name, material, mesh, centre, size, turn)
  if not by_name[name] then
    by_name[name] = { name = name, material = material, pieces = {} }
    table.insert(street.objects, by_name[name])
  end
  table.insert(by_name[name].pieces, { mesh, mat4.translate(centre) * (turn or mat4()) * mat4.scale(size) })
end

add("road", "asphalt", cube, { 0, -0.15, 0 }, { 8, 0.3, 8 })
add("pavement", "stone", cube, { -1.2, 0.05, -1.2 }, { 5.6, 0.1, 5.6 })
for n = 0, 3 do
  add("markings", "paint", cube, { -3.4 + n, 0, 2.8 }, { 0.5, 0.02, 0.08 })
  add("markings", "paint", cube, { 2.8, 0, -3.4 + n }, { 0.08, 0.02, 0.5 })
end
for n = 0, 5 do add("markings", "paint", cube, { 0.9, 0, 1.85 + 0.38 * n }, { 0.8, 0.02, 0.2 }) end

local function house(name, material, x, z, storeys)
  local height = 0.8 * storeys + 0.3
  add(name, material, cube, { x, height / 2, z }, { 2, height, 2 })
  add("roofs", "slate", cube, { x, height + 0.05, z }, { 2.16, 0.12, 2.16 })
  add("chimneys", "brick", cube, { x - 0.5, height + 0.3, z - 0.4 }, { 0.3, 0.4, 0.3 })
  for storey = 0, storeys - 1 do
    for across = -0.6, 0.61, 0.6 do
      local y = 0.68 + 0.8 * storey
      local front = { { x + across, y, z + 1 }, mat4() }
      local flank = { { x + 1, y, z + across }, mat4.rotate(math.pi / 2, 0, 1, 0) }
      for _, side in ipairs { front, flank } do
        if storey == 0 and across == 0 then
          add("doors", "wood", cube, vec3(side[1]) - { 0, 0.2, 0 }, { 0.4, 0.8, 0.08 }, side[2])
        else
          add("frames", "paint", cube, side[1], { 0.4, 0.52, 0.05 }, side[2])
          add("windows", "glass", cube, side[1], { 0.3, 0.42, 0.07 }, side[2])
        end
      end
    end
  end
end
house("shop", "ochre", -2.9, -0.5, 2)
house("flats", "brick", -2.9, -2.9, 4)
house("office", "teal", -0.5, -2.9, 3)

add("trunk", "wood", rod, { -0.4, 0.5, -0.3 }, { 0.16, 0.9, 0.16 })
for _, crown in ipairs { { -0.4, 1.4, -0.3, 1.1 }, { -0.05, 1.1, -0.15, 0.7 }, { -0.7, 1.1, 0, 0.75 } } do
  add("crown", "leaves", ball, vec4(crown).xyz, crown[4])
end
add("lamp", "iron", rod, { 1.25, 1, 1.25 }, { 0.07, 1.8, 0.07 })
add("lamp", "iron", pyramid, { 1.25, 2.14, 1.25 }, { 0.4, 0.16, 0.4 })
add("bulb", "bulb", ball, { 1.25, 1.98, 1.25 }, 0.22)

add("car", "red", cube, { -1.5, 0.32, 2.25 }, { 1.6, 0.3, 0.7 })
add("car", "red", cube, { -1.6, 0.76, 2.25 }, { 0.86, 0.05, 0.66 })
add("car_windows", "glass", cube, { -1.6, 0.6, 2.25 }, { 0.82, 0.28, 0.62 })
for _, wheel in ipairs { { -2, 0.17, 1.93 }, { -1, 0.17, 1.93 }, { -2, 0.17, 2.57 }, { -1, 0.17, 2.57 } } do
  add("wheels", "iron", rod, wheel, { 0.34, 0.12, 0.34 }, mat4.rotate(math.pi / 2, 1, 0, 0))
end

return street
