# French.
inputs:
  id: Repère, Rep, Poutre, N poutre, Élément, Désignation, Nom, Dalle, Longrine, Bande, Linteau
  size: Section, Dimensions, Équarrissage, Coffrage bxh, Section bxh, Coffrage
  bw: Largeur, Larg, Largeur d'âme, Largeur de bande
  h: Hauteur, Haut, Hauteur totale, Épaisseur, Ép, Ép dalle
  d: Hauteur utile, H utile, Haut utile
  cover: Enrobage, Enrob, Enr
  span: Portée, Portée utile
  concrete: Béton, Classe béton, Classe de béton, Classe du béton
  steel: Acier, Aciers, Nuance, Nuance acier, Nuance d'acier
  fy: fe, Nuance long
  fyw: fet, Acier cadres, Nuance cadres, fe cadres, Nuance transv
  As: Aciers inf, Aciers inférieurs, Armatures inf, Armatures inférieures, Lit inf, Lit inférieur, Nappe inf, Aciers tendus, Armatures tendues, Aciers long, Aciers longitudinaux, Armatures longitudinales, Ferraillage, Ferraillage inf, Ferraillage long, Ferraillage longitudinal, Section d'acier, Section d'aciers, Section acier
  As_top: Aciers sup, Aciers supérieurs, Armatures sup, Armatures supérieures, Lit sup, Lit supérieur, Nappe sup, Chapeaux, Aciers de montage
  stirrups: Cadres, Cadre, Étriers, Armatures transversales, Aciers transversaux, Aciers transv, Armatures d'âme, Ferraillage transversal, Armatures d'effort tranchant, Cad, Cadres et étriers, Cours, Armatures transv
  stirrup_diameter: Ø cadres, Ø cadre, Ø étriers, Diamètre cadres
  legs: Brins, Nb brins, Nb de brins, Nombre de brins
  s: Espacement, Esp, Espacement cadres
  Asw: At
  V_Ed: V ELU, Effort tranchant ELU, Tranchant ELU, Effort tranchant ultime, Effort tranchant de calcul, Sollicitations ELU V
  M_Ed: M ELU, Moment ELU, Moment ultime, Moment de calcul, Sollicitations ELU M
nouns:
  V_Ed: Effort tranchant, Tranchant
  M_Ed: Moment fléchissant
  stirrup_diameter: Diamètre
  bar_count: Nb, Nombre
  As: Tendus, Tendues, Principaux, Principales, Longitudinaux, Longitudinales, Inférieurs, Inférieures
  As_top: Comprimés, Supérieurs, Supérieures, Montage
  stirrups: Transversaux, Transversales
  h: Totale
  loss_As: Perte, Perte de section
filler: réel, réelle, mis en place, choisi, retenu, Matériaux, Sollicitations, Géométrie, de, des, du, sur, en, Aciers, Armatures, Arm, Barres, Lit, maxi, agissant
factored: ELU, ultime, de calcul, pondéré
at_supports: appui, appuis
in_the_span: travée
not_as_designed: ELS, requis*, nécessaire*, théorique*
permanent: permanent
variable: exploitation
service: ELS, de service
ends: gauche, droite, g, d
labels: Niveau, Niv, Étage, File*, Axe*, Travée, Plan*, N plan, N de plan, Affaire*, Chantier, Projet, Indice, Ind, Localisation, Bâtiment, Classe d'exposition, Classe expo*, Stabilité au feu, SF, CF, Local
inventory: Nb, Nbre, Nombre, Qté, Quantité, Longueur, Volume*, Vol béton, Coffrage, Poids acier*, Ratio acier*, Ratio HA, Contre-flèche, Arase, Prix
results: Taux*, Vérif*, Résultat, Conclusion, *requis, *requise, *nécessaire, *théorique, *calc, τlim, τu lim, τadm, st max, Condition, Contrôle
remarks: Remarque*, Observation*, Commentaire*
derived:
  z: Bras de levier
neighbours: mur, voile
warnings: corro, rouill, perte, éclat, épaufr, fissure, fissuré, dégrad, lisse, doux, un brin, 1 brin, épingle, torsion, traction, effort normal, réservation, trémie, ouverture, carott, cubique, non pondér, caractéristique, manqu, au lieu, supplémentaire, ajouter, ponctuelle, non compris, non inclus, rédui, décaiss, becquet, gaine, percement
