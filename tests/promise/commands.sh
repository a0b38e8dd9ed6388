# Command lines that a release has promised, with every command and option. Add to this file, and change nothing in it.
# It runs in an empty folder, with no display, and with the binary in RENDER.
set -eux
here=$(dirname "$0")
render() { "$RENDER" "$@"; }
ends_with() { local status=0; "${@:2}" || status=$?; [ "$status" = "$1" ]; }

render "$here/api.lua" -o api.png -s 8x8 | grep -x 'all well'

mkdir include
echo 'const float green = GREEN;' >include/green.glsl
cat >scene.lua <<'END'
render.scene { size = {4, 4}, seekable = true }
local canvas = render.framebuffer { name = "canvas" }
local flat = render.program [[
  #include "green.glsl"
  uniform float red = 0.0; out vec4 color;
  void main() { color = vec4(red, green, gl_FragCoord.x < 1.0, 0.6); }]]
function render.frame(time, frame)
  print(time, frame, arg[1], render.param("word", "none"), render.width)
  render.draw { program = flat, target = canvas }
  render.draw { program = flat }
end
END
scene=(scene.lua -I include -D GREEN=0.4)

[ "$(render "${scene[@]}" -o - -s 1x1 --set red=0.2 --alpha | od -An -tu1 | xargs)" = '51 102 255 153' ]
[ "$(render "${scene[@]}" --output one.png --frames 30 --fps 30 --size 6x2 --set word=hi -- you | xargs)" = '1.0 30 you hi 6' ]
render "${scene[@]}" -o 'f/%04d.png' -f 0-3 --shard 1/2 --samples 4 --seed 7 --device software -q --color never
render "${scene[@]}" -o 'f/####.png' -f 0..3 --resume --samples 4 --seed 7 --device software --quiet
render "${scene[@]}" -o 'g/%04d.png' -f 0,1-3x1 -j 2 --samples 4 -v
render "${scene[@]}" -o 'h/%04d.png' --duration 2 --fps 2 --jobs 2 --supersample 2 --verbose
[ "$(ls f g h | grep -c png)" = 12 ]
render diff f g
ends_with 1 render diff f/0000.png one.png
render diff f h --tolerance 255 --max-pixels 16 --output differences.png
render "${scene[@]}" -o '{attachment}.exr' --attachment canvas.color --attachment canvas.depth
[ -s canvas.color.exr ] && [ -s canvas.depth.exr ]
for ending in jpg jpeg ppm tga bmp; do render "${scene[@]}" -o "a.$ending"; done
for ending in mp4 webm mov gif; do
  render "${scene[@]}" -o "a.$ending" -f 0-1 -s 16x16 --quality 90 --ffmpeg-arg -threads --ffmpeg-arg 1
done
render "${scene[@]}" -o a.png --root . --trust --max-memory 1GiB --timeout 100 --json | grep '"frames":1'
render "${scene[@]}" --terminal -f 0 | grep -c .
ends_with 124 render "${scene[@]}" -o a.png -w --timeout 0.3
ends_with 124 render "${scene[@]}" -o a.png --watch --poll --timeout 0.3

render check "${scene[@]}"
render probe 0,0 "${scene[@]}" --attachment canvas.color | grep 'color = (0, 0.4, 1, 0.6)'
render submit "${scene[@]}" -o 'f/%d.png' -f 0-9 --shards 5 --sbatch-arg --time=1 --dry-run | grep -e --array
ends_with 3 env PATH= "$RENDER" submit "${scene[@]}" -o 'f/%d.png' -f 0-9 --wait
render new | grep ^teapot
render new toon lab
render lab/assets/knot.obj builtin:gooch -o a.png -s 8x8
render a.png builtin:edges -o b.png
render info | grep OpenGL
for shell in bash zsh fish; do render completions $shell | grep -c supersample; done
for word in --version -V -h --help ; do render $word | grep -c render; done
ends_with 2 render scene.lua -o a.png -f 0-1
echo all kept
