"""The rules for fixed stations: Rec. ITU-R F.1249 and Article 21 of the Radio Regulations."""
