"""Work for runners, in a module that worker processes can import."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def square(tasks):
    return [task**2 for task in tasks]


def cube(tasks):
    return [task**3 for task in tasks]


def where(tasks):
    time.sleep(0.3)
    return [(os.getpid(), os.environ.get("OPENBLAS_NUM_THREADS")) for _ in tasks]


def die(tasks):
    os.kill(os.getpid(), signal.SIGKILL)


def die_once(tasks):
    """Each task is a number, and a file whose creator kills its own process."""
    try:
        Path(tasks[0][1]).touch(exist_ok=False)
    except FileExistsError:
        return [number**2 for number, _ in tasks]
    die(tasks)


def hang(tasks):
    Path(tasks[0][1], str(os.getpid())).touch()
    time.sleep(600)


def count_then_raise(folder, error, send):
    """Leaves a file for each item."""
    for number in range(2):
        Path(folder, str(number)).touch()
        send(number)
    raise error


def own_pid_then(ending, argument, send):
    send(os.getpid())
    ending(argument)


def send_too_much_from_a_thread(send):
    with ThreadPoolExecutor(1) as thread:
        thread.submit(lambda: [send("ready"), send(bytes(10_000_000))]).result()
