// What the command line says of itself.

import type { Question } from "../engine/types.js";

export const HELP = `Headwater finds where contamination entered a water network.

Usage
  headwater locate CASE.json [READINGS]   solve a saved case, or a report's
  headwater locate 'LINK'                 solve the case in a link
  headwater locate NETWORK.inp READINGS   solve an EPANET network with a readings file
  headwater drill NETWORK.inp [READINGS]  see how well simulated spills are found
  headwater place NETWORK.inp --sensors N say where N more sensors should go
  headwater serve [--port N]              serve the explorer to this computer only

Options for locate
  --method METHOD        bp (the paper's), exact (drawings) or dilution (real
                         sensors). Default: dilution for a network, else the case's
  --lambda X             cost of a source, from 0 to 100
  --gamma X              cost of pouring
  --eta X                cost of disbelieving a reading
  --beta X               cost of breaking the rule of spreading (default 100)
  --look-back STEPS      how long before the first step a spill may have begun
  --still-running        the spill is known not to have ended (dilution only)
  --trust LEVEL          how far to trust the model: exact, usual (the default)
                         or rough (dilution only)
  --seed N               chooses the model's disturbed copies (dilution only)
  --json                 print one JSON object, with every node

Options for a network and its readings
  --step SECONDS         the time step (default: the readings' spacing)
  --at TIME              the moment whose flows BP takes as steady (default 0)
  --start DATETIME       the model's time 0, for dated readings. A date alone
                         takes the model's Start ClockTime
  --dates dmy|mdy        how to read a date such as 03/04/2025
  --decimal point|comma  how to read a number such as 1,234
  --threshold X          the concentration above which a reading is positive,
                         or with a baseline the size of change that counts
  --baseline X|auto      the sensors' usual level, as of chlorine or conductivity
  --direction rise|drop  which way contamination moves them from it
  --columns MAPPING      which column holds what, by heading, number or letter:
                         node=A,time=B+C,value=D, and if needed qualifier=E,
                         unit=F, time-unit=h, or quantity=G,keep=NAME. With a
                         column for each sensor: time=A,sensors=B+C
  --sites FILE           two columns: a site's name, and its node or -
  --sheet NAME           the sheet of an .xlsx workbook

Where to sample next (dilution only)
  --crews N              suggest a place for each of 1 to 6 crews
  --sample-at TIME       when they sample (default: at the last reading)

How far it has gone, and files to hand over
  --affected             for each node, the chance that the spill has reached it,
                         and when it did or will (dilution only)
  --litres X             litres a head a day, to count people by (default 200)
  --report FILE.html     write a one-page report, which carries the case
  --geojson FILE         write nodes and pipes, in the model's own coordinates
  --csv FILE             write a row for each node

Options for drill, which also takes a case file or a link
  --sensors ID,ID        the nodes to watch (default: those of the readings).
                         Without readings, they read every 5 minutes for 24 hours
  --spills N             how many to simulate (default 20)
  --seed N               chooses the spills (default 1)
  --trust LEVEL          how far the network is from its model, as for locate
  --json                 print one JSON object, with every spill

Options for place, which also takes a case file or a link
  --sensors N            how many to add
  --goal locate|detect   find the source (the default), or notice a spill soonest
  --keep ID,ID           the sensors that exist (default: the case's)
  --bar ID,ID            nodes where no new sensor may go
  --trust LEVEL          how far the network is from its model, as for locate
  --seed N               chooses the spills, and the errors of their flows
  --json                 print one JSON object, with every node

A TIME is seconds, h:mm, or a number and a unit (90min). The plainest readings
file is a CSV with the header node,time_s,value. Warnings go to stderr, and bad
input gives exit status 2.

Example
  headwater locate city.inp readings.csv --crews 2`;

export const FLAG_FOR: Record<Question, string> = {
  start: '--start, such as --start "2025-03-14 06:00"',
  threshold: "--threshold",
  date_order: "--dates dmy or --dates mdy",
  decimal_mark: "--decimal point or --decimal comma",
  columns: "--columns",
  sites: "--sites FILE, with a site and its node on each line",
  sheet: "--sheet NAME",
};
