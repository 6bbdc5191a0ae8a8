//! Enhanced Group Call: a satellite terminal's bytes to receptions.
