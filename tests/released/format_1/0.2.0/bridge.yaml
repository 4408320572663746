# An invented girder bridge over 18 + 24 + 18 m, haunched at its piers.
beams:
  - member: Creek/Exterior Girder, Creek/Interior Girder
    bw: 500
    h: 1400
    d: 1300
    d_top: 1320
    b_top: 2200
    h_top: 200
    As: 12Ø32
    As_top: 12Ø32
    stirrups: 2Ø12@250
    fck: 35
    fy: 500
    fyw: 500
    direct_support: both
    zones:
      - {from: 14, to: 18, h: 1400..1900, d: 1300..1800, d_top: 1320..1820}
      - {from: 18, to: 22, h: 1900..1400, d: 1800..1300, d_top: 1820..1320}
      - {from: 38, to: 42, h: 1400..1900, d: 1300..1800, d_top: 1320..1820}
      - {from: 42, to: 46, h: 1900..1400, d: 1800..1300, d_top: 1820..1320}
      - {from: 12, to: 25, stirrups: 2Ø12@150}
      - {from: 35, to: 48, stirrups: 2Ø12@150}
  # A leaking joint has corroded the stirrups at one abutment.
  - member: Creek/Exterior Girder
    from: 0
    to: 3
    loss_Asw: 30
    spalling: 40
