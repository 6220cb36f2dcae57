// Rules of behaviour: what the test purposes demand, and what only a whole exchange can show.
