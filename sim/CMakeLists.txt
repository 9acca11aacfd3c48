tourney_layer(sim base)
