# An invented inventory: the same beams as bridges.csv. Units are mm, MPa, kN and %.
defaults:
  fyw: 500 MPa
beams:
  - {id: MC-G1, bridge: Mill Creek, year: 1962, bw: 400, h: 1100, d: 1020, b: 1800, hf: 180,
     a: 3600, fck: 25, As: 6434, fy: 400, Asw: 157, s: 250, fyw: 400, V_Ed: 365}
  - {id: MC-G2, bridge: Mill Creek, year: 1962, bw: 400, h: 1100, d: 1020, b: 2100, hf: 180,
     a: 3600, fck: 25, As: 6434, fy: 400, Asw: 157, s: 250, fyw: 400, V_Ed: 448}
  - {id: MC-G3, bridge: Mill Creek, year: 1962, bw: 400, h: 1100, d: 1020, b: 2100, hf: 180,
     a: 3600, fck: 25, As: 6434, fy: 400, Asw: 157, s: 250, fyw: 400, V_Ed: 352}
  - {id: MC-G4, bridge: Mill Creek, year: 1962, bw: 400, h: 1100, d: 1020, b: 1800, hf: 180,
     a: 3600, fck: 25, As: 6434, fy: 400, Asw: 157, s: 250, fyw: 400, loss_As: 8,
     loss_Asw: 25, spalling: 40, V_Ed: 385}
  - {id: MC-X1, bridge: Mill Creek, year: 1962, bw: 300, h: 800, d: 730, a: 1050, fck: 25,
     As: 1963, fy: 400, Asw: 101, s: 200, fyw: 400, V_Ed: 236}
  - {id: QR-S1, bridge: Quarry Road, year: 1955, bw: 1000, h: 450, d: 405, a: 1700, fck: 20,
     As: 3272, fy: 320, fyw: 320, V_Ed: 128}
  - {id: QR-S2, bridge: Quarry Road, year: 1955, bw: 1000, h: 450, d: 405, a: 1700, fck: 20,
     As: 3272, fy: 320, fyw: 320, V_Ed: 151}
  - {id: QR-S3, bridge: Quarry Road, year: 1955, bw: 1000, h: 450, d: 405, a: 1700, fck: 20,
     As: 3272, fy: 320, fyw: 320, loss_As: 12, V_Ed: 188}
  - {id: QR-E1, bridge: Quarry Road, year: 1955, bw: 450, h: 700, d: 640, a: 1900, fck: 20,
     As: 2945, fy: 320, Asw: 101, s: 300, fyw: 320, V_Ed: 165}
  - {id: HV-G1, bridge: Harbour Viaduct, year: 1978, bw: 180, h: 1500, d: 1430, b: 1900,
     hf: 220, b_tens: 600, h_tens: 220, a: 5200, fck: 45, As: 1257, fy: 500, Asw: 157,
     s: 200, P: 3100, Ap: 2800, dp: 1320, fp: 1600, alpha_l: 1, V_Ed: 690}
  - {id: HV-G2, bridge: Harbour Viaduct, year: 1978, bw: 180, h: 1500, d: 1430, b: 1900,
     hf: 220, b_tens: 600, h_tens: 220, a: 5200, fck: 45, As: 1257, fy: 500, Asw: 157,
     s: 200, P: 3100, Ap: 2800, dp: 1320, fp: 1600, alpha_l: 1, V_Ed: 755}
  - {id: HV-G3, bridge: Harbour Viaduct, year: 1978, bw: 180, h: 1500, d: 1430, b: 1900,
     hf: 220, b_tens: 600, h_tens: 220, a: 5200, fck: 45, As: 1257, fy: 500, Asw: 157,
     s: 200, P: 3100, Ap: 2800, dp: 1320, fp: 1600, alpha_l: 1, loss_Asw: 30, spalling: 0,
     V_Ed: 745}
  - {id: HV-P1, bridge: Harbour Viaduct, year: 1978, bw: 1200, h: 1600, d: 1500, a: 2100,
     fck: 35, As: 16085, fy: 500, Asw: 452, s: 150, V_Ed: 2980}
  - {id: HV-P2, bridge: Harbour Viaduct, year: 1978, bw: 1200, h: 1600, d: 1500, a: 2100,
     fck: 35, As: 16085, fy: 500, Asw: 452, s: 150, V_Ed: 2410}
  - {id: SL-B1, bridge: Station Lane, year: 1971, bw: 140, h: 750, d: 700, b: 750, hf: 140,
     b_tens: 450, h_tens: 140, a: 2300, fck: 50, P: 1150, Ap: 1120, dp: 650, fp: 1600,
     alpha_l: 0.9, V_Ed: 152}
  - {id: SL-B2, bridge: Station Lane, year: 1971, bw: 140, h: 750, d: 700, b: 750, hf: 140,
     b_tens: 450, h_tens: 140, a: 2300, fck: 50, P: 1150, Ap: 1120, dp: 650, fp: 1600,
     alpha_l: 0.9, V_Ed: 131}
  - {id: NR-G1, bridge: North Ring, year: 2004, bw: 500, h: 1300, d: 1210, b: 2400, hf: 250,
     a: 4400, fck: 35, As: 11259, fy: 500, Asw: 314, s: 200, V_Ed: 760}
  - {id: NR-G2, bridge: North Ring, year: 2004, bw: 500, h: 1300, d: 1210, b: 2400, hf: 250,
     a: 4400, fck: 35, As: 11259, fy: 500, Asw: 314, s: 200, V_Ed: 880}
  - {id: NR-G3, bridge: North Ring, year: 2004, bw: 500, h: 1300, d: 1210, b: 2400, hf: 250,
     a: 4400, fck: 35, As: 11259, fy: 500, Asw: 314, s: 200, V_Ed: 945}
  - {id: NR-X1, bridge: North Ring, year: 2004, bw: 400, h: 1000, d: 930, a: 2400, fck: 35,
     As: 4825, fy: 500, Asw: 157, s: 150, V_Ed: 385}
