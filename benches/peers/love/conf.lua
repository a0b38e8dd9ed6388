function love.conf(settings)
  settings.window.width, settings.window.height, settings.window.vsync = 64, 64, 0
  for _, module in ipairs { "audio", "sound", "joystick", "physics", "video", "touch" } do
    settings.modules[module] = false
  end
end
