-- An error from a binding travels as an object, which holds its code and its hints. A script that catches one gets a
-- string, as from Lua's own functions. The error that ends a script is raised again wherever it is caught.
local host = ...
local raw_pcall, raw_xpcall, raw_resume, as_text, type = pcall, xpcall, coroutine.resume, host.as_text, type

local function with_text(succeeded, ...)
  if succeeded then return true, ... end
  host.check_ended()
  return false, as_text((...))
end

function pcall(...) return with_text(raw_pcall(...)) end

function coroutine.resume(...) return with_text(raw_resume(...)) end

function xpcall(body, handler, ...)
  if type(handler) ~= "function" then return raw_xpcall(body, handler, ...) end
  return with_text(raw_xpcall(body, function(raised)
    -- Nothing could stop a handler that runs for the ending error.
    if raw_pcall(host.check_ended) then return handler(as_text(raised)) end
  end, ...))
end
