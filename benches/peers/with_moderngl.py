"""The benchmark's scenes on moderngl: SCENE (a model's path, or `cubes`), FRAMES, and a MODE of saving them."""

import math
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import moderngl
import numpy as np
from numpy.typing import NDArray
from PIL import Image
from pyglm import glm

SCENES = Path(__file__).parent.parent / "scenes"
EYE, UP = glm.vec3(0, 0, 4), glm.vec3(0, 1, 0)

Mesh = tuple[NDArray[np.float32], NDArray[np.int32]]


def read_model(path: str) -> Mesh:
    lines = Path(path).read_text().splitlines()
    positions = np.loadtxt([line[2:] for line in lines if line.startswith("v ")], dtype=np.float32)
    faces = np.loadtxt([line[2:] for line in lines if line.startswith("f ")], dtype=np.int32) - 1
    a, b, c = (positions[faces[:, corner]] for corner in range(3))
    normals = np.zeros_like(positions)
    np.add.at(normals, faces, np.cross(b - a, c - a)[:, None])
    return np.hstack([positions, normals / np.linalg.norm(normals, axis=1, keepdims=True).clip(1e-30)]), faces


def make_cube() -> Mesh:
    axes = np.eye(3)
    vertices = [
        [*(0.015 * (side * axes[axis] + u * axes[axis - 1] + v * axes[axis - 2])), *(side * axes[axis])]
        for axis in range(3)
        for side in (-1, 1)
        for u, v in ((-1, -1), (1, -1), (1, 1), (-1, 1))
    ]
    indices = [4 * face + corner for face in range(6) for corner in (0, 1, 2, 0, 2, 3)]
    return np.array(vertices, dtype=np.float32), np.array(indices, dtype=np.int32)


def turntable(time: float) -> Iterator[glm.mat4]:
    yield glm.rotate(time * math.pi, UP)


def cubes(time: float) -> Iterator[glm.mat4]:
    for index in range(5000):
        place = glm.translate(glm.vec3(index % 100 * 0.056 - 2.8, index // 100 * 0.06 - 1.5, 0))
        yield glm.rotate(place, time + index, UP)


def prepare(context: moderngl.Context, scene: str, size: tuple[int, int]) -> Callable[[int], moderngl.Framebuffer]:
    program = context.program(
        vertex_shader=(SCENES / "lit.vert").read_text(), fragment_shader=(SCENES / "lit.frag").read_text()
    )
    eye, view_projection, model = (program[name] for name in ("eye", "view_projection", "model"))
    assert isinstance(eye, moderngl.Uniform) and isinstance(view_projection, moderngl.Uniform)
    assert isinstance(model, moderngl.Uniform)
    eye.write(EYE)
    projection = glm.perspective(math.radians(45), size[0] / size[1], 0.1, 100)
    view_projection.write(projection * glm.lookAt(EYE, glm.vec3(0), UP))
    (vertices, indices), matrices = (make_cube(), cubes) if scene == "cubes" else (read_model(scene), turntable)
    layout = [(context.buffer(vertices), "3f 3f", "position", "normal")]
    mesh = context.vertex_array(program, layout, context.buffer(indices))
    target = context.simple_framebuffer(size)
    target.use()
    context.enable(moderngl.DEPTH_TEST)

    def draw(frame: int) -> moderngl.Framebuffer:
        target.clear(0, 0, 0, 1)
        for matrix in matrices(frame / 60):
            model.write(matrix)
            mesh.render()
        return target

    return draw


def main(scene: str, frames: int, mode: str, command: list[str]) -> None:
    size = (320, 180) if scene == "cubes" else (1280, 720)
    context = moderngl.create_context(standalone=True, backend="egl")  # type: ignore[arg-type]
    draw = prepare(context, scene, size)

    def save(frame: int, pixels: bytes, level: int) -> None:
        Image.frombytes("RGB", size, pixels, "raw", "RGB", 0, -1).save(f"{frame:03}.png", compress_level=level)

    if mode == "plain":
        for frame in range(frames):
            save(frame, draw(frame).read(), -1)
    elif mode == "tuned":
        with ThreadPoolExecutor() as pool:
            for saved in [pool.submit(save, frame, draw(frame).read(), 1) for frame in range(frames)]:
                saved.result()
    elif mode == "pipe":
        with subprocess.Popen(command, stdin=subprocess.PIPE) as ffmpeg:
            assert ffmpeg.stdin
            for frame in range(frames):
                ffmpeg.stdin.write(draw(frame).read(components=4))
        sys.exit(ffmpeg.returncode)
    else:
        for frame in range(frames):
            draw(frame)
            context.finish()


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), sys.argv[3], sys.argv[4:])
