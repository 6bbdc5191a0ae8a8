-- Format 1. docs/reference/store.md explains it.

CREATE TABLE message (
    arrival INTEGER PRIMARY KEY,
    id      TEXT NOT NULL UNIQUE,
    live    INTEGER NOT NULL, -- in force or remembered, and so read at start
    kept    INTEGER NOT NULL,
    record  TEXT NOT NULL     -- JSON
) STRICT;
CREATE INDEX live_message ON message (arrival) WHERE live;

CREATE TABLE reception (
    message   TEXT NOT NULL,
    received  TEXT NOT NULL,
    receiver  TEXT NOT NULL,
    copy      TEXT NOT NULL, -- JSON, without its guesses, which the next two hold
    guessed   TEXT NOT NULL,
    certainty BLOB NOT NULL  -- a byte for each character guessed; 255 is certain
) STRICT;
CREATE INDEX reception_of_message ON reception (message);

-- The log. An event leaves it when every output that it is for has passed it on.
CREATE TABLE event (
    number  INTEGER PRIMARY KEY,
    kind    TEXT NOT NULL,
    message TEXT NOT NULL,
    body    TEXT NOT NULL -- the message object at that moment
) STRICT;
CREATE INDEX event_of_message ON event (message);

-- Each output has its own selection, so it numbers its own events.
CREATE TABLE addressee (
    output   TEXT NOT NULL,
    priority TEXT NOT NULL,
    seq      INTEGER NOT NULL,
    event    INTEGER NOT NULL,
    PRIMARY KEY (output, priority, seq)
) STRICT, WITHOUT ROWID;
CREATE INDEX addressee_of_event ON addressee (event);

-- The last event passed on. An output has a cursor for each priority, since the urgent overtake.
CREATE TABLE cursor (
    output   TEXT NOT NULL,
    priority TEXT NOT NULL,
    seq      INTEGER NOT NULL,
    PRIMARY KEY (output, priority)
) STRICT, WITHOUT ROWID;

CREATE TABLE setting (
    name  TEXT PRIMARY KEY,
    value TEXT NOT NULL -- JSON
) STRICT, WITHOUT ROWID;
