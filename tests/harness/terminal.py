"""A pseudo-terminal, for what the commands do only in front of a person."""

import contextlib
import fcntl
import os
import select
import struct
import termios
import tty


class Terminal:
    def __init__(self, columns=80, raw=True):
        self.screen, self.fd = os.openpty()
        if raw:
            tty.setraw(self.fd)
        fcntl.ioctl(self.fd, termios.TIOCSWINSZ, struct.pack("4H", 200, columns, 0, 0))
        self.shown = b""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        """Takes all that is left to be shown. Every other user of the terminal must have ended."""
        os.close(self.fd)
        with contextlib.suppress(OSError):
            while self.read(60):
                pass
        os.close(self.screen)

    def read(self, seconds):
        ready = select.select([self.screen], [], [], seconds)[0]
        piece = os.read(self.screen, 65536) if ready else b""
        self.shown += piece
        return piece

    def wait_for(self, text):
        """Returns what was shown before `text`, and forgets both."""
        while text not in self.shown:
            assert self.read(60), self.shown
        before, _, self.shown = self.shown.partition(text)
        return before
