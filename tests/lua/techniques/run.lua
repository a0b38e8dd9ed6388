-- Checks the example that `arg[1]` names against its formula.
package.path = package.path .. ";../?.lua"
local check, example = require "check", require "example"

local name, found = arg[1], nil
for _, group in ipairs { "shading", "pipeline", "filters" } do found = found or require(group)[name] end
check.test(name, function() assert(found, "the example has no test")(example.load(name)) end)
render.frame = nil
render.scene { program = false }
check.done()
