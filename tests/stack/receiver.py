"""Another server, on loopback, that `deliver` calls."""

import base64
import contextlib
import json
import queue
import threading
from dataclasses import dataclass
from email.message import Message
from http.server import BaseHTTPRequestHandler, HTTPServer

from emulator import eventually
from stack import QUEUE


@dataclass
class Post:
    headers: Message
    body: str


class Receiver:
    def __init__(self):
        self.address = ""
        self.posts = queue.Queue()
        # For the next posts. After them it answers 204.
        self.statuses = []

    @contextlib.contextmanager
    def running(self):
        posts, statuses = self.posts, self.statuses

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                post = Post(self.headers, self.rfile.read(int(self.headers["Content-Length"])).decode())
                self.send_response(statuses.pop(0) if statuses else 204)
                self.end_headers()
                posts.put(post)

        with HTTPServer(("127.0.0.1", 0), Handler) as server:
            self.address = f"http://127.0.0.1:{server.server_port}/in"
            threading.Thread(target=server.serve_forever, daemon=True).start()
            try:
                yield self
            finally:
                server.shutdown()

    def next(self):
        return self.posts.get(timeout=120)


@contextlib.contextmanager
def held_in_the_queue(stack, receiver):
    """Shows that what is done inside reaches the queue, and goes no further until `deliver` is invoked."""
    eventually("an empty queue", lambda: stack.queued() == 0)
    with stack.without(QUEUE):
        yield
        eventually("a message in the queue", stack.queued)
        assert receiver.posts.empty()


def parts_of(token):
    """The header and the claims. Signatures are checked in the product tests and by Apache."""
    return [json.loads(base64.urlsafe_b64decode(part + "==")) for part in token.split(".")[:2]]
