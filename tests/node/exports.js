// One made-up record on the village, written as utilities, historians and laboratories export theirs.

/** Every half hour from 06:00 on 14 March 2025, by node. */
export const RECORD = { Forge: "000111100000", Green: "000000111100" };
export const STEP_S = 1800;

const two = (number) => String(number).padStart(2, "0");
const readings = Array.from({ length: 12 }, (_, step) =>
  Object.entries(RECORD).map(([node, bits], site) => {
    const [hour, minute, isPositive] = [6 + (step >> 1), two((step % 2) * 30), bits[step] === "1"];
    const value = isPositive ? (0.4 + step / 50).toFixed(2) : ["0.01", "0.02"][step % 2];
    const clock = `${two(hour)}:${minute}`;
    const [row, iso, comma] = [2 * step + site, `2025-03-14 ${clock}:00`, value.replace(".", ",")];
    return { node, step, site, row, hour, minute, clock, iso, isPositive, value, comma };
  }),
);
const long = (top, row, foot = "") => [top, ...readings.flat().map(row), foot].join("\n");
const wide = (top, row, foot = "") => [top, ...readings.map(([a, b]) => row(a, b)), foot].join("\n");

/** These must be read with no question. */
export const PLAIN = {
  "a historian's tags": long(
    "TagName,DateTime,Value,vValue,Quality,QualityDetail,OPCQuality",
    (r) => `${r.node},${r.iso}.000,${r.value},${r.value},0,192,192`,
  ),
  "a historian's flags": long(
    "Tag\tTimestamp\tValue\tQuestionable\tSubstituted\tAnnotated",
    (r) => `${r.node}\t14-Mar-25 ${r.clock}:00\t${r.value}\tFalse\tFalse\tFalse`,
  ),
  "a logger's four header rows": wide(
    '"TOA5","Village","CR1000","1234","CR1000.Std.32","CPU:wq.CR1","5678","Table1"\n"TIMESTAMP","RECORD","Forge","Green","BattV"\n"TS","RN","mg/L","mg/L","Volts"\n"","","Avg","Avg","Min"',
    (a, b) => `"${a.iso}",${a.step + 70},${a.value},${b.value},12.6`,
  ),
  "a survey's row of formats": long(
    "# provisional\nagency_cd\tsite_no\tdatetime\ttz_cd\t69_00095\t69_00095_cd\n5s\t15s\t20d\t6s\t14n\t10s",
    (r) => `USGS\t${r.node}\t2025-03-14 ${r.clock}\tEST\t${r.value}\tP`,
  ),
  "a national portal": long(
    "MonitoringLocationIdentifier,ActivityStartDate,ActivityStartTime/Time,CharacteristicName,ResultDetectionConditionText,ResultMeasureValue,ResultMeasure/MeasureUnitCode,DetectionQuantitationLimitMeasure/MeasureValue,AnalysisStartDate",
    (r) =>
      `${r.node},2025-03-14,${r.clock}:00,Arsenic,${r.isPositive ? `,${r.value}` : "Not Detected,"},mg/L,0.02,2025-03-17`,
  ),
  "a laboratory's report": long(
    "Lab ID,Client Sample ID,Date Collected,Time Collected,Date Received,Time Received,Analyte,Result,RL,DF,Units,Qual",
    (r) =>
      `2503${100 + r.row},${r.node},3/14/2025,${r.hour}:${r.minute} AM,3/15/2025,9:${two(r.row)} AM,Copper,${r.isPositive ? r.value : "ND"},0.02,1,mg/L,${r.isPositive ? "" : "U"}`,
  ),
  "a detect flag": long(
    "sys_loc_code,sample_date,chemical_name,result_value,detect_flag,result_unit",
    (r) => `${r.node},03/14/2025 ${r.clock},Benzene,${r.isPositive ? `${r.value},Y` : "0.05,N"},mg/l`,
  ),
  German: long(
    "Probe-Nr.;Messstelle;Datum;Uhrzeit;Messwert;Einheit",
    (r) => `${4001 + r.row};${r.node};14.03.2025;${r.clock} Uhr;${r.isPositive ? r.comma : "n.n."};mg/l`,
  ),
  French: long(
    "Point de prélèvement;Date;Heure;Résultat;Unité",
    (r) => `${r.node};14 mars 2025;${two(r.hour)}h${r.minute};${r.comma};mg/L`,
  ),
  Dutch: long("Meetpunt;Tijdstip;Waarde;Eenheid", (r) => `${r.node};14-mrt-2025 ${r.clock};${r.comma};mg/l`),
  Spanish: long(
    "Fecha;Hora;Punto;Coliformes",
    (r) => `14/03/2025;${r.hour}:${r.minute} a. m.;${r.node};${r.isPositive ? "Presencia" : "Ausencia"}`,
  ),
  Finnish: wide("Aika;Forge;Green", (a, b) => `14.3.2025 ${a.hour}.${a.minute};${a.comma};${b.comma}`),
  Chinese: long("监测点,时间,浓度", (r) => `${r.node},2025年3月14日 ${r.clock},${r.value}`),
  "compact stamps": long("station,timestamp,value", (r) => `${r.node},20250314T${two(r.hour)}${r.minute}00,${r.value}`),
  "stamps as numbers": wide(
    "TIMESTAMP,Forge,Green",
    (a, b) => `20250314${two(a.hour)}${a.minute},${a.value},${b.value}`,
  ),
  "dates as numbers": long("site,date,time,value", (r) => `${r.node},20250314,${two(r.hour)}${r.minute},${r.value}`),
  "a database's stamps": long(
    "SITE,READ_AT,VAL",
    (r) => `${r.node},14-MAR-25 ${two(r.hour)}.${r.minute}.00.000000 AM,${r.value}`,
  ),
  "a statistics package's stamps": long("site,when,value", (r) => `${r.node},14MAR2025:${r.clock}:00,${r.value}`),
  "the time before the date": long("site,when,value", (r) => `${r.node},${r.clock} 14/03/2025,${r.value}`),
  "a summary at the foot": wide(
    "Daily report\nPrinted,2025-03-15 08:00\n\nTime,Forge,Green",
    (a, b) => `${a.iso},${a.value},${b.value}`,
    "Minimum,0.01,0.01\nMaximum,0.52,0.58\nEnd of report",
  ),
  "a date only where it changes": long(
    "Date,Time,Site,Result",
    (r) => `${r.row ? "" : "2025-03-14"},${r.site ? "" : r.clock},${r.node},${r.value}`,
  ),
  "a site only where it changes": [
    "Site,Time,Result",
    ...readings
      .flat()
      .toSorted((a, b) => a.site - b.site)
      .map((r) => `${r.step ? "" : r.node},${r.iso},${r.value}`),
  ].join("\n"),
  "units in the cells": long(
    "site,time,result",
    (r) => `${r.node},${r.iso},${r.isPositive ? `${r.value * 1000} ug/L` : "<0.02 mg/L"}`,
  ),
  "qualifiers in the cells": long(
    "site,time,result",
    (r) => `${r.node},${r.iso},${r.isPositive ? `${r.value} J` : "0.05 U"}`,
  ),
  "sites over quantities": wide(
    ",Forge,Green\nTime,Tracer,Tracer\n,mg/L,mg/L",
    (a, b) => `${a.iso},${a.value},${b.value}`,
  ),
  "a status beside each sensor": wide(
    "Time,Forge,Forge Status,Green,Green Status",
    (a, b) => `${a.iso},${a.value},Good,${b.value},Good`,
  ),
  "newest first": [
    "time,site,value",
    ...readings
      .flat()
      .toReversed()
      .map((r) => `${r.iso},${r.node},${r.value}`),
  ].join("\n"),
  "a time series database": long(
    "#datatype,string,long,dateTime,dateTime,dateTime,double,string,string\n,result,table,_start,_stop,_time,_value,_field,site",
    (r) =>
      `,_result,${r.site},2025-03-14T00:00:00Z,2025-03-15T00:00:00Z,2025-03-14T${r.clock}:00Z,${r.value},dye,${r.node}`,
  ),
  "the laboratory's time in full": long(
    "Site,Sample date,Sample time,Analysed,Result",
    (r) => `${r.node},2025-03-14,${r.clock},2025-03-15 ${r.clock},${r.value}`,
  ),
  "a holding time": long(
    "site,collected,Holding time (h),result",
    (r) => `${r.node},${r.iso},${(30 - r.row / 2).toFixed(1)},${r.value}`,
  ),
  "an unknown qualifier": long(
    "site,time,sign,result",
    (r) => `${r.node},${r.iso},${r.isPositive ? `${r.row % 3 ? "" : "B"},${r.value}` : "<,0.05"}`,
  ),
  "units that differ by sensor": wide(
    "Time,Forge (mg/L),Green (ug/L)",
    (a, b) => `${a.iso},${a.value},${b.value * 1000}`,
  ),
  "a zone in the heading": wide(
    "Time (UTC+02:00),Forge,Green",
    (a, b) => `2025-03-14 ${two(a.hour + 2)}:${a.minute},${a.value},${b.value}`,
  ),
  "a zone in its own column": long(
    "site,time,zone,value",
    (r) => `${r.node},2025-03-14 ${two(r.hour + r.site)}:${r.minute},${r.site ? "+01:00" : "UTC"},${r.value}`,
  ),
};

/** These must be asked about or refused. */
export const DOUBTFUL = {
  "times across the top": [
    `Site,${readings.map(([r]) => r.iso).join()}`,
    ...[0, 1].map((site) => [readings[0][site].node, ...readings.map((pair) => pair[site].value)].join()),
  ].join("\n"),
  "a time beside each sensor": wide(
    "Time,Forge,Time,Green",
    (a, b) => `${a.iso},${a.value},${readings[11 - b.step][1].iso},${readings[11 - b.step][1].value}`,
  ),
  "a status that is the result": long(
    "site,time,status",
    (r) => `${r.node},${r.iso},${r.isPositive ? "Fail" : "Pass"}`,
  ),
  "a result in unknown words": long(
    "plats;tid;E. coli",
    (r) => `${r.node};${r.iso};${r.isPositive ? "påvisad" : "ej påvisad"}`,
  ),
  "a raw count beside the reading": long(
    "site,time,Fluorescein (mg/L),Raw value",
    (r) => `${r.node},${r.iso},${r.value},${400 + r.step}`,
  ),
  "two dates in another language": long(
    "Ort;Analysedatum;Entnahmedatum;Zeit;Wert",
    (r) => `${r.node};15.03.2025;14.03.2025;${r.clock};${r.comma}`,
  ),
  "two quantities at different times": long(
    "site,time,Messgröße,value",
    (r) => `${r.node},${r.iso},Tracer,${r.value}\n${r.node},${r.iso.replace("0:00", "7:00")},pH,7.2`,
  ),
  "a block for each site": [0, 1]
    .map((site) =>
      [
        `Site: ${readings[0][site].node}`,
        "Time,Value",
        ...readings.map((pair) => `${pair[site].iso},${pair[site].value}`),
      ].join("\n"),
    )
    .join("\n\n"),
  "two quantities at each site": wide(
    "Time,Forge (pH),Forge (mg/L),Green (pH),Green (mg/L)",
    (a, b) => `${a.iso},7.1,${a.value},7.2,${b.value}`,
  ),
};
