"""Requests to the workbench, through the in-process client."""

import base64
import io
import zipfile

from fastapi.testclient import TestClient

from keelbook.workbench.app import create_app

HOME = "http://127.0.0.1:8765"


def client_of(case=None):
    return TestClient(create_app(case), base_url=HOME)


def calculate(client, draft, lang="en"):
    return client.post(f"/api/calculate?lang={lang}", json=draft).json()


def verdict(client, draft, lang="en"):
    return client.post(f"/api/verdict?lang={lang}", json=draft).json()


def record(client, draft):
    return client.post("/api/download?kind=json", json=draft).json()


def packed(content):
    return base64.b64encode(content.encode() if isinstance(content, str) else content).decode()


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()
