loa: III
map: {Member: id, Web width: bw, rho: "rho_l[-]", Shear: V_Ed}
set: {fyw: 500}
