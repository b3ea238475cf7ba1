"""Household surveys, read as field teams save them.

One record, in ``_record``, says what a survey means. ``reader`` runs these stages in order:

1. State the record: ``_flags`` from the ``options``, ``_columns_load`` from a columns workbook.
2. Open the files as grids: ``formats`` gives a ``table`` a sheet, within ``limits``; ``header``
   finds its ``_column`` names; ``_parts`` picks the survey's sheet and those joined to it.
3. Complete the record: ``_settling`` finds the stated columns and ``_proposal`` the rest, from
   ``_clues``, a header's ``meaning``, the ``vocabulary`` and more ``_words``. A doubt stops here,
   by ``_asking``. Otherwise each table gets its ``layout``.
4. Read the cells, as ``_reading`` directs: ``body`` takes the rows, and ``amounts`` their numbers,
   by ``notation``, ``_bands`` and ``decimals``. ``_selection`` keeps the rows asked for.
5. Leave out totals: ``summaries``, by their ``captions`` or as ``subtotals`` that add up.
6. Make amounts yearly: ``_blanks`` for blanks and codes, ``qualifiers`` for a column of periods or
   currencies, ``units`` for the rest.
7. Make households: ``_ledger`` adds up item rows, joins tables and pairs rounds.
8. Warn, through the ``report``: ``_oversights`` of columns, ``_row_checks`` of rows and
   ``screening`` of amounts.

The result is the Survey of ``model``. For the columns workbook, ``_columns_draft`` tries out the
record of stage 3, and ``_columns_book`` writes it in ``_columns_format``.
"""

from ro_workbooks.survey._columns_book import columns_workbook
from ro_workbooks.survey.model import Match, Skipped, Survey
from ro_workbooks.survey.reader import read_survey

__all__ = ["Match", "Skipped", "Survey", "columns_workbook", "read_survey"]
