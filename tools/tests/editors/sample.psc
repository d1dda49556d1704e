-- Las palabras valen en mayúsculas y en minúsculas: "si" o SI.
NÚMERO total ← 0

FUNCIÓN doble(número año): Número
    devuelve año * 2
FIN

(* Ni "si"
   ni FIN cuentan aquí. *)
repite 3 veces
    número añadeñ ← doble(máximo(total, 1))
    Si añadeñ < 4 Entonces
        número paso2 ← 1
        AÑADE "dijo \"fin\" -- 😀"
    si-no
        número ñsi ← 2
        ПЕЧАТЬ ñsi
    fin
    total ← total + añadeñ
fin
contains total
