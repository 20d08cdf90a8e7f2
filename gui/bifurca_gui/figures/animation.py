"""A swinging mode or a path, as GIF or MP4."""

import errno
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image

from bifurca.errors import ModelError
from bifurca.progress import Progress
from bifurca_gui.figures.picture import picture_image, pixel_size
from bifurca_gui.figures.sheets import Moment
from bifurca_gui.figures.subject import Subject

_HALF_SWING = 12  # Frames from one extreme to the other. The way back uses the same ones.
_SWING_RATE, _FILM_RATE = 16.67, 10  # Frames a second. A GIF counts in hundredths.
_MOST_STATES = 60
_FINAL_PAUSE = 8  # Frames.
_SWINGS_IN_MP4 = 4  # A video doesn't loop by itself.
_MAX_FRAME_PIXELS = 9_000_000  # 4K. All frames are held in memory.


@dataclass(frozen=True, eq=False)
class _Reel:
    frames: list[Image.Image]
    rate: float
    repeats: int


def has_ffmpeg() -> bool:
    return shutil.which("ffmpeg") is not None


def check_ffmpeg() -> str:
    """Returns where it is."""
    ffmpeg = shutil.which("ffmpeg")
    if ffmpeg is None:
        raise ModelError("MP4 needs the program ffmpeg, which isn't installed. Install it, or export a GIF.")
    return ffmpeg


def moving(subject: Subject) -> Subject:
    """The subject itself, or its shape where the figure has nothing that could move."""
    content = subject.content
    if content == "model":
        raise ModelError("An animation needs a mode or a path. Solve the model, and show one of its shapes.")
    if (
        content in ("path", "chart")
        and not subject.film()
        and not (content == "path" and subject.landmarks())
    ):
        return subject.showing(show="shape")
    return subject


def moments(subject: Subject) -> list[Moment]:
    states = subject.film() if subject.content in ("shape", "path", "chart") else ()
    if len(states) < 2:
        return [Moment(float(swing)) for swing in np.cos(np.linspace(0, np.pi, _HALF_SWING + 1))]
    chosen = [
        states[index]
        for index in np.unique(np.linspace(0, len(states) - 1, _MOST_STATES).round().astype(int))
    ]
    extent = np.vstack([subject.portrait(state + 1).points() for state in chosen])
    return [Moment(state=state, extent=extent) for state in chosen]


def write_gif(file: Path, subject: Subject, progress: Progress) -> None:
    reel = _reel(subject, progress.within(0, 0.9))
    # One palette for all the frames, or flat colours would flicker.
    samples = reel.frames[:: max(len(reel.frames) // 4, 1)]
    stacked = Image.fromarray(np.vstack([np.asarray(frame) for frame in samples]))
    colours = stacked.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=1)
    # The ground would otherwise take the mean of the pale colours, and show as a grey box on a slide.
    ground = 3 * Image.new("RGB", (1, 1), "white").quantize(palette=colours).tobytes()[0]
    whitened = colours.getpalette() or []
    whitened[ground : ground + 3] = 255, 255, 255
    frames = []
    for index, frame in enumerate(reel.frames):
        progress.report(0.9 + 0.1 * index / len(reel.frames), "Writing the GIF")
        frames.append(frame.quantize(palette=colours, dither=Image.Dither.NONE))
        frames[-1].putpalette(whitened)
    frames[0].save(
        file, "GIF", save_all=True, append_images=frames[1:], duration=round(1000 / reel.rate), loop=0
    )


def write_mp4(file: Path, subject: Subject, progress: Progress) -> None:
    ffmpeg = check_ffmpeg()
    reel = _reel(subject, progress.within(0, 0.85))
    width, height = reel.frames[0].size
    source = f"-f rawvideo -pix_fmt rgb24 -s {width}x{height} -r {reel.rate} -i -"
    # Players want yuv420p, and that wants even sides.
    video = "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white -pix_fmt yuv420p -crf 17 -q:v 2 -f mp4"
    command = [ffmpeg, "-y", "-loglevel", "error", *source.split(), *video.split(), f"file:{file}"]
    with tempfile.TemporaryFile() as log:
        encoder = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=log, stderr=log)
        assert encoder.stdin is not None
        try:
            with suppress(BrokenPipeError), encoder.stdin:  # If it gave up, its log says why.
                for frame in _watched(reel.frames * reel.repeats, progress.within(0.85, 1)):
                    encoder.stdin.write(frame.tobytes())
            encoder.wait()
        finally:
            encoder.kill()
            encoder.wait()
        log.seek(0)
        complaint = log.read().decode(errors="replace").strip()
    if encoder.returncode or "No space left" in complaint:
        raise OSError(
            errno.EIO, f"ffmpeg failed ({complaint.splitlines()[-1] if complaint else 'no reason'})"
        )


def _watched(frames: list[Image.Image], progress: Progress) -> Iterator[Image.Image]:
    for index, frame in enumerate(frames):
        progress.report(index / len(frames), "Encoding the video")
        yield frame


def _reel(subject: Subject, progress: Progress) -> _Reel:
    subject, settings = moving(subject), subject.settings
    width, height = pixel_size(settings.width, settings.height, settings.animation_dpi)
    if width * height > _MAX_FRAME_PIXELS:
        raise ModelError(
            f"Frames of {width:,} × {height:,} pixels are past the limit of "
            f"{_MAX_FRAME_PIXELS // 10**6} million. Lower the resolution or the size."
        )
    times, frames = moments(subject), []
    for index, moment in enumerate(times):
        progress.report(index / len(times), f"Drawing frame {index + 1} of {len(times)}")
        frames.append(
            picture_image(subject, settings.animation_dpi, progress.silent(), moment).convert("RGB")
        )
    if times[0].state is None:
        return _Reel(frames + frames[-2:0:-1], _SWING_RATE, _SWINGS_IN_MP4)
    return _Reel(frames + frames[-1:] * _FINAL_PAUSE, _FILM_RATE, 1)
