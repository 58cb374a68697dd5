format: 1
title: Most probable compressibility factors of propane, from overlapping density measurements
description: >-
  Each source is interpolated to a common grid, and the sources are averaged there. Nothing is fitted. The
  correlation tells the phases apart and moves points onto their nominal isotherms and isobars.
correlation: propane-vogel1998
datasets:
  - thermoml: 10.1016/j.jct.2004.07.017  # Glos 2004
  - thermoml: 10.1021/je900124n  # McLinden 2009
  - thermoml: 10.1021/je049672l  # Kayukawa 2005
  - thermoml: 10.1007/s10765-006-0088-4  # Miyamoto 2006
  - thermoml: 10.1016/j.jct.2007.03.012  # Miyamoto 2007
  - thermoml: 10.1007/s10765-012-1383-x  # Ito 2014
rules:
  - unless: {property: rho}
    status: excluded
    reason: not a density of a single phase
  - where: {source: miyamoto2006}
    status: secondary
    reason: miyamoto2007 repeats these states, and one author's work should count once
grid_points:
  T: [280, 300, 320, 340, 360, 380, 400, 420, 440, 460]
  p: [0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 50, 70, 100]
  reliable: [glos2004, mclinden2009]  # the two-sinker densimeters
fit: []
