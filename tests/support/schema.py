"""Gives each key the same values through the schema and through `picket check`."""
import glob
import json
import os
import re
import subprocess

import jsonschema

PROJECT = os.environ["PROJECT"]
SCHEMA = json.load(open(f"{PROJECT}/data/schemas/scene.json"))
jsonschema.Draft202012Validator.check_schema(SCHEMA)
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)
TOP = SCHEMA["properties"]

# Each sort of object, and a scene with one in it.
PLACES = [
    (SCHEMA, lambda keys: keys),
    (TOP["camera"], lambda keys: {"camera": keys}),
    (TOP["floor"], lambda keys: {"floor": keys}),
    (TOP["kinds"]["additionalProperties"], lambda keys: {"kinds": {"a": keys}}),
    (TOP["teams"]["additionalProperties"], lambda keys: {"teams": {"a": keys}}),
    (TOP["entities"]["items"], lambda keys: {"entities": [keys]}),
    (TOP["settings"], lambda keys: {"settings": keys}),
]
VALUES = [None, True, "on", "auto", "#12abEF", "#123", {"no": 1}, -2e6, -1, 0, 0.5, 1, 2, 4, 4.5, 32, 33, 170, 171, 1e6,
          2e6, [1, 2], [1, 2, 3], [0, 2, 3], [1.5, 2, 3], [1, 2, 2e6], [1, 2, 3, 4], [1, "a", 3]]
# Their text names a file or something else in the scene, which no schema can know.
NAMING = {"mesh", "texture", "kind", "hide", "heightmap", "team", "player"}


def check(scenes):
    """The reader's complaint about each scene, or None."""
    names = [f"{number}.json" for number in range(len(scenes))]
    for name, scene in zip(names, scenes):
        with open(name, "w") as file:
            json.dump(scene, file)
    said = subprocess.run([os.environ["PICKET"], "check", *names], capture_output=True, text=True).stderr
    complaints = dict(line.split(":", 1) for line in said.splitlines())
    return [complaints.get(name) for name in names]


def values_for(key, rule):
    if key == "$schema":
        return ["any.json"]
    if key == "clip":
        return [None, True, [1, 2]]
    return [value for value in VALUES + rule.get("enum", []) if not (key in NAMING and isinstance(value, str))]


for path in glob.glob(f"{PROJECT}/data/scenes/*.json") + glob.glob(f"{PROJECT}/tests/scenes/*.json"):
    VALIDATOR.validate(json.load(open(path)))

for rules, scene_with in PLACES:
    if rules is TOP["settings"]:
        read = re.findall(r'\{"([a-z._]+)", FIELD', open(f"{PROJECT}/src/level/settings.c").read())
    else:
        read = check([scene_with({"zzzzzzzz": 1})])[0].split("use one of: ")[1].split(", ")
    assert sorted(read) == sorted(rules["properties"]), (read, list(rules["properties"]))
    scenes = [{"floor": None, "kinds": {"crate": {}}} | scene_with({key: value})
              for key, rule in rules["properties"].items() for value in values_for(key, rule)]
    disputed = [(scene, complaint) for scene, complaint in zip(scenes, check(scenes))
                if VALIDATOR.is_valid(scene) != (complaint is None)]
    assert not disputed, disputed
