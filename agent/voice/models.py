"""Finds a Whisper model: in a folder, in the cache, or on its hub. OpenAI's own files are converted once."""

from __future__ import annotations

import json
import logging
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from hashlib import sha256
from pathlib import Path
from typing import Any

import numpy as np
from platformdirs import user_cache_path

from showtell.agent.voice.audio import Samples
from showtell.lexicon.errors import BadInput, ShowtellError

SIZES = ("tiny", "base", "small", "medium", "tiny.en", "base.en", "small.en", "medium.en")
_SOURCES = ("config.json", "generation_config.json", "tokenizer.json", "model.safetensors")
_CONVERTED = ("model.bin", "config.json", "tokenizer.json")


def cache_folder() -> Path:
    return Path(os.environ.get("SHOWTELL_MODELS") or user_cache_path("showtell") / "models")


def is_ready(name: str) -> bool:
    """Whether the model can be loaded with no network."""
    folder = Path(name).expanduser()
    return _has(_cached(name), _CONVERTED) or _has(folder, _CONVERTED) or _has(folder, _SOURCES)


def whisper_folder(name: str) -> Path:
    """The folder of a model in CTranslate2's format, given a size such as "base", or a folder in either format."""
    folder, cached = Path(name).expanduser(), _cached(name)
    if name not in SIZES and _has(folder, _CONVERTED):
        return folder
    if not _has(cached, _CONVERTED):
        if name not in SIZES and not _has(folder, _SOURCES):
            raise BadInput(
                f'There is no Whisper model "{name}". Name a size ({", ".join(SIZES)}), or a folder with'
                f" {', '.join(_CONVERTED)}, or one with {', '.join(_SOURCES)}."
            )
        _convert(_downloaded(name) if name in SIZES else folder, cached)
    return cached


def _has(folder: Path, files: tuple[str, ...]) -> bool:
    return all((folder / file).is_file() for file in files)


def _cached(name: str) -> Path:
    if name in SIZES:
        return cache_folder() / f"whisper-{name}"
    weights = Path(name).expanduser().resolve() / "model.safetensors"
    version = f"{weights} {weights.stat().st_mtime_ns if weights.is_file() else ''}"
    return cache_folder() / f"whisper-{sha256(version.encode()).hexdigest()[:12]}"


def _downloaded(size: str) -> Path:
    from huggingface_hub import hf_hub_download

    logging.getLogger("huggingface_hub").setLevel(logging.ERROR)
    print(f"Fetching the speech model openai/whisper-{size}. This is needed only once.", file=sys.stderr)
    try:
        paths = [Path(hf_hub_download(f"openai/whisper-{size}", file)) for file in _SOURCES]
    except Exception as error:  # The hub's client lets through the errors of whichever HTTP library it uses.
        raise ShowtellError(
            f"Cannot fetch openai/whisper-{size} from Hugging Face ({type(error).__name__}). Connect to the network"
            " once, or name the folder of a copy with --model (and --stop-model)."
        ) from error
    return paths[-1].parent


def _convert(source: Path, target: Path) -> None:
    """Writes the weights as 8-bit integers. CTranslate2's own converter would need torch and transformers."""
    from safetensors import SafetensorError

    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
            made = Path(scratch) / "model"
            made.mkdir()
            _specification(source).save(str(made))
            shutil.copyfile(source / "tokenizer.json", made / "tokenizer.json")
            # Another process may have got there first. Either way, no one sees half a model.
            if not _has(target, _CONVERTED):
                shutil.rmtree(target, ignore_errors=True)
                made.rename(target)
    except OSError as error:
        if not _has(target, _CONVERTED):
            raise ShowtellError(
                f"Cannot keep the speech model in {target.parent}: {error.strerror}. Set SHOWTELL_MODELS to a folder."
            ) from error
    except (SafetensorError, KeyError, ValueError, TypeError) as error:
        raise BadInput(f"{source} does not hold a whole Whisper model ({error}). Fetch it again.") from error


def _specification(source: Path) -> Any:
    from ctranslate2.specs import WhisperSpec
    from safetensors import safe_open

    shape, generation, tokenizer = (json.loads((source / file).read_bytes()) for file in _SOURCES[:3])
    spec = WhisperSpec(
        *(shape[f"{half}_{size}"] for half in ("encoder", "decoder") for size in ("layers", "attention_heads"))
    )
    with safe_open(source / "model.safetensors", "numpy") as weights:
        _fill(spec, lambda name: weights.get_tensor(f"model.{name}").astype(np.float32))

    ids = tokenizer["model"]["vocab"] | {token["content"]: token["id"] for token in tokenizer["added_tokens"]}
    tokens = sorted(ids, key=ids.get)
    spec.register_vocabulary(tokens + [f"<|{n * 0.02:.2f}|>" for n in range(shape["vocab_size"] - len(tokens))])
    spec.config.suppress_ids = generation["suppress_tokens"]
    spec.config.suppress_ids_begin = generation["begin_suppress_tokens"]
    spec.config.lang_ids = sorted(generation.get("lang_to_id", {}).values())
    spec.config.alignment_heads = generation.get("alignment_heads") or [[shape["decoder_layers"] - 1, 0]]
    spec.validate()
    spec.optimize(quantization="int8")
    return spec


def _fill(spec: Any, tensor: Callable[[str], Samples]) -> None:
    def linear(layer: Any, *names: str) -> None:
        """Several names are fused into one layer. Whisper's keys have no bias."""
        weights = [tensor(f"{name}.weight") for name in names]
        biases = [
            np.zeros(len(weight), np.float32) if name.endswith("k_proj") else tensor(f"{name}.bias")
            for name, weight in zip(names, weights, strict=True)
        ]
        layer.weight, layer.bias = np.concatenate(weights), np.concatenate(biases)

    def norm(layer: Any, name: str) -> None:
        layer.gamma, layer.beta = tensor(f"{name}.weight"), tensor(f"{name}.bias")

    def attention(layer: Any, name: str, *fused: str) -> None:
        norm(layer.layer_norm, f"{name}_layer_norm")
        for part, projections in zip(layer.linear, (*fused, "out"), strict=True):
            linear(part, *(f"{name}.{projection}_proj" for projection in projections.split()))

    linear(spec.encoder.conv1, "encoder.conv1")
    linear(spec.encoder.conv2, "encoder.conv2")
    spec.decoder.embeddings.weight = spec.decoder.projection.weight = tensor("decoder.embed_tokens.weight")
    for name, half in (("encoder", spec.encoder), ("decoder", spec.decoder)):
        half.position_encodings.encodings = tensor(f"{name}.embed_positions.weight")
        norm(half.layer_norm, f"{name}.layer_norm")
        for index, layer in enumerate(half.layer):
            prefix = f"{name}.layers.{index}"
            attention(layer.self_attention, f"{prefix}.self_attn", "q k v")
            if half is spec.decoder:
                attention(layer.attention, f"{prefix}.encoder_attn", "q", "k v")
            norm(layer.ffn.layer_norm, f"{prefix}.final_layer_norm")
            linear(layer.ffn.linear_0, f"{prefix}.fc1")
            linear(layer.ffn.linear_1, f"{prefix}.fc2")
