"""What every front end does around a call: settings, standing in, handing back, the report."""
