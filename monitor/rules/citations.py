"""The documents that the rules cite, and their editions."""

CSR = "IACS CSR"
CSR_BC = "IACS CSR-BC"
CSR_OT = "IACS CSR-OT"
S12 = "IACS UR S12"
S17 = "IACS UR S17"
S18 = "IACS UR S18"
S19 = "IACS UR S19"
S20 = "IACS UR S20"
S21 = "IACS UR S21"
S22 = "IACS UR S22"
S31 = "IACS UR S31"
Z7 = "IACS UR Z7"
Z10_2 = "IACS UR Z10.2"
Z10_4 = "IACS UR Z10.4"

EDITIONS: dict[str, str] = {
    CSR: "Bulk Carriers and Oil Tankers, January 2019; technical background of January 2024",
    CSR_BC: "Bulk Carriers, as reprinted by the Korean Register (Pt 11, 2014); "
    "Ch 9 from the edition of January 2006, with Corrigenda 4",
    CSR_OT: "Double Hull Oil Tankers, as reprinted by the Korean Register (Pt 12, 2014)",
    "IACS UR S11A": "2015",
    S12: "Rev.5, 2010",
    S17: "Rev.10, 2019",
    S18: "Rev.10, 2019",
    S19: "Rev.5, 2004",
    S20: "Rev.6, 2014",
    S21: "Rev.6, 2023",
    S22: "Rev.3, 2004",
    S31: "Rev.4, 2007",
    Z7: "Rev.29 Corr.1, 2024",
    "IACS UR Z7.1": "Rev.15 Corr.1, 2024",
    "IACS UR Z7.2": "Rev.8, 2019",
    "IACS UR Z10.1": "Rev.25, 2023",
    Z10_2: "Rev.37, 2023",
    "IACS UR Z10.3": "Rev.21, 2023",
    Z10_4: "Rev.18, 2023",
    "IACS UR Z10.5": "Rev.20, 2023",
    "ClassNK Part C": "Rules for the Survey and Construction of Steel Ships, undated copy, with "
    "2017 Amendment No.1",
    "ClassNK wastage table": "Undated copy: confirm with class",
    "ABS wastage table": "Conventional ships of 90 m and over, undated copy: confirm with class",
    "KR Guidance Pt 1": "Korean Register, Classification and Surveys, 2025",
    "BV Rules": "July 2014, with the amendments of 2015",
}
