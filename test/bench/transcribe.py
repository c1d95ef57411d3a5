"""The speech recogniser that judges the narration check in the benchmark. Bellis itself never uses it.

Usage: transcribe.py MODEL FOLDER LANGUAGE [WAV ...]

MODEL must be in the Hugging Face cache. FOLDER keeps its conversion to 8 bits. The transcript of each WAV file is
written beside it, with the ending ".txt".
"""

import os
import sys
from pathlib import Path

os.environ["HF_HUB_OFFLINE"] = "1"

from faster_whisper import WhisperModel, decode_audio

SAMPLE_RATE = 16_000


def load_model(name, folder):
    if not Path(folder, "model.bin").exists():
        from ctranslate2.converters import TransformersConverter

        converter = TransformersConverter(name, copy_files=["tokenizer.json"])
        converter.convert(folder, quantization="int8", force=True)
    return WhisperModel(folder, compute_type="int8", cpu_threads=1)


def transcribe(model, path, language):
    """The model is never shown the text of the book. A limit on its length ends a transcript that repeats itself."""
    samples = decode_audio(path, SAMPLE_RATE)
    segments, _ = model.transcribe(
        samples,
        language=language if language in model.supported_languages else None,
        beam_size=1,
        temperature=0,
        condition_on_previous_text=False,
        without_timestamps=len(samples) < 30 * SAMPLE_RATE,
        max_new_tokens=min(220, 20 + 14 * len(samples) // SAMPLE_RATE),
    )
    return "".join(segment.text for segment in segments).strip()


def main(name, folder, language, *paths):
    model = load_model(name, folder)
    for path in paths:
        Path(path).with_suffix(".txt").write_text(transcribe(model, path, language), encoding="utf-8")


main(*sys.argv[1:])
