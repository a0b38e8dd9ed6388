-- Writes meshes as the objects of an OBJ file.
local obj = {}

-- Writes a line unless the file has it already, and gives its number among those of its kind.
local function numbered(file, known, line)
  local kind = line:match("^%a+")
  if not known[line] then
    known[kind] = (known[kind] or 0) + 1
    known[line] = known[kind]
    file:write(line, "\n")
  end
  return known[line]
end

-- Each object is `{ name, material, pieces }`, and each piece `{ mesh, transform }`. UVs are a piece's position on its
-- wall, so that a texture has one scale everywhere.
function obj.write(file, objects)
  local known = {}
  for _, object in ipairs(objects) do
    file:write(("o %s\nusemtl %s\n"):format(object.name, object.material))
    for _, piece in ipairs(object.pieces) do
      local mesh, transform = table.unpack(piece)
      local corners, normals, turn = {}, mesh:attribute("normal"), mat3(transform):inverse():transpose()
      for index, position in ipairs(mesh:attribute("position")) do
        local p, n = (transform * vec4(position, 1)).xyz, (turn * normals[index]):normalize()
        local uv = math.abs(n.y) > 0.9 and p.xz or vec2(p.x + p.z, p.y)
        corners[index - 1] = ("%d/%d/%d"):format(
          numbered(file, known, ("v %.3f %.3f %.3f"):format(table.unpack(p))),
          numbered(file, known, ("vt %.2f %.2f"):format(table.unpack(uv))),
          numbered(file, known, ("vn %.2f %.2f %.2f"):format(table.unpack(n))))
      end
      local indices = mesh:indices()
      for at = 1, #indices, 3 do
        file:write(("f %s %s %s\n"):format(corners[indices[at]], corners[indices[at + 1]], corners[indices[at + 2]]))
      end
    end
  end
end

return obj
