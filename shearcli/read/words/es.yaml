# Spanish, as written in Spain and Latin America.
inputs:
  id: Viga, Vigas, Elemento, Trabe, Jácena, Marca, Código, Identificación, Nombre, Losa, Viga N, Viga No
  size: Sección, Dimensiones, Escuadría, Sección bxh, Dimensiones bxh
  bw: Ancho, Base, Anchura, Ancho del alma
  h: Canto, Canto total, Altura, Alto, Peralte, Peralte total, Espesor
  d: Canto útil, Altura útil, Peralte efectivo, Peralte útil
  cover: Recubrimiento, Recubr, Recub, Rec, r, rnom
  span: Luz, Claro, Luz libre, Luz de cálculo
  concrete: Hormigón, Concreto, Tipo de hormigón, Tipo hormigón, Clase de hormigón
  steel: Acero, Tipo de acero, Tipo acero, Calidad del acero
  fyw: Acero estribos, Acero cercos, Acero de estribos, fy estribos, fyk estribos
  As: As inf, Inferior, Armado inferior, Armado inf, Armadura inferior, Armadura inf, Arm inf, Arm inferior, Acero inferior, Refuerzo inferior, Ref inferior, Ref inf, Lecho inferior, Armadura de tracción, Armadura tracción, Arm tracción, Armadura longitudinal, Arm long, Armado longitudinal, Acero longitudinal, Refuerzo longitudinal, Armadura, Positivos, Fe inferior, Fe inf, Refuerzo a tracción, Refuerzo de tracción, Acero de tracción, Armadura tramo, Armadura de tramo, Área de acero, Refuerzo inf, Inferiores, Acero positivo
  As_top: As sup, Superior, Armado superior, Armado sup, Armadura superior, Armadura sup, Arm sup, Arm superior, Acero superior, Refuerzo superior, Ref superior, Ref sup, Lecho superior, Montaje, Fe superior, Fe sup, Refuerzo sup, Superiores, Acero negativo, Perchas
  stirrups: Estribos, Estribo, Cercos, Estribado, Flejes, Armadura transversal, Arm transversal, Arm transv, Armado transversal, Refuerzo transversal, Zunchos, Anillos, Estr, Armadura de cortante, Armadura de corte, Refuerzo por cortante
  stirrup_diameter: Ø estribo, Ø estribos, Ø cerco, Ø cercos, Diámetro estribo, Diám estribo, Øe, Øt
  legs: Ramas, N ramas, No ramas, N de ramas, No de ramas, Número de ramas
  s: Separación, Sep, Separación estribos, Sep estribos, Sep cercos, Espaciamiento, st
  V_Ed: Vd, Cortante de cálculo, Cortante último, Cortante de diseño, Cortante mayorado, Corte último
  M_Ed: Md, Momento de cálculo, Momento último, Momento de diseño, Momento mayorado
nouns:
  V_Ed: Cortante, Corte
  M_Ed: Momento, Flector
  stirrup_diameter: Diámetro, Barra, Varilla
  As: Tracción, Traccionada, Tensión, Inf, Positivo, Positiva, Flexión
  As_top: Compresión, Comprimida, Sup, Negativo, Negativos
  stirrups: Transversal, Transv
  loss_As: Pérdida, Pérdida de sección, Corrosión
filler: real, dispuesta, dispuesto, colocado, colocada, máx, Materiales, Esfuerzos, Geometría, de, del, en, Armadura, Armado, Arm, Refuerzo, Acero, Área, Barras, Varillas, máximo, actuante
factored: ELU, de cálculo, cálculo, último, última, de diseño, diseño, mayorado, mayorada, factorizado
at_supports: apoyo, apoyos, extremos
in_the_span: vano, positivo, centro, tramo
not_as_designed: ELS, servicio, necesari*, requerid*
permanent: CM, CP, permanente, muerta, carga muerta
variable: CV, SC, sobrecarga, viva, carga viva
service: ELS, servicio, de servicio, característico, sin mayorar, característicos, características
ends: izq, der, dcha, izquierda, derecha
labels: Planta, Nivel, Piso, Pórtico, Eje*, Tramo, Plano*, Obra, Proyecto, Expediente, Fecha, Hoja, Ubicación, Ambiente, Exposición, Combinación
inventory: Uds, Unidades, Cantidad, Longitud, Volumen, Vol hormigón, Encofrado, Cimbra, Kg acero, Peso acero, Cuantía kg*, Contraflecha, Cota, Precio, Importe, Medición, Largo
results: Vu1, Vu2, Vcu, Vsu, Vcr, Vsr, VR, MR, *nec, *necesaria, *requerida, *requerido, Aprov*, Cumple*, Comprobación, Verifica*, Resultado, Estado, Relación, FU, Chequeo*, Factor de uso, Revisión
remarks: Observaci*, Obs, Nota*, Comentario*
derived:
  z: Brazo, Brazo mecánico
  rho: Cuantía, Cuantía geométrica
neighbours: muro, tabique
warnings: corro, óxido, oxid, pérdida, daño, fisura, grieta, liso, lisa, una rama, 1 rama, torsi, torsor, tracción, axil, hueco, pasatubo, testigo, cúbica, sin mayorar, característic, servicio, falta, en lugar, en vez, adicional, añadir, puntual, no inclu, reducid, rebaje, conducto, tuber, ejecutad
